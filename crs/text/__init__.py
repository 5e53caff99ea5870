"""Running text: cut into `tokens` and `sentences`, or read from a `treebank`.

`typeset` and `accents` find the spelling that the lexicon has.
"""
