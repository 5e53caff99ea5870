"""Pattern files as text: `sources`, cut into `lines` and `declarations`, and then parsed."""
