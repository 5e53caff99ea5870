"""Pattern files as text: `sources`, cut into `lines` and `declarations`, and then parsed.

`scopes` keeps the names of a bundled grammar apart from those of the files that build on it.
"""
