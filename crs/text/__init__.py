"""Running text: cut into `tokens` and `sentences`, or read from a `treebank`.

`boundaries` says where a sentence ends. `typeset` and `accents` find the spelling that the lexicon
has, and `abbreviations` the words behind `s. r. o.`
"""
