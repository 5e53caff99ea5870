"""From a word to its readings, and back.

`words` answers for words as people write them. It asks an engine for the words exactly as the
rules make them: either the `interpreter` here, or a compiled index. The interpreter's searches, in
`search`, are faster routes to the answers that `crs.core` defines; `underlying` is the one above
sound rules.
"""
