"""From a word to its readings, and back.

`words` answers for words as people write them. It asks an engine for the words exactly as the
rules make them: either the `interpreter` here, or a compiled index. The interpreter's `backward`
and `forward` searches are faster routes to the answers that `crs.core` defines.
"""
