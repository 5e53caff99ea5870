"""Entries for words that are in no lexicon: guessed from one form, or learned from several.

Start with `endings`, the one statistical model here. `guess` ranks backward rewritings by it,
`fitting` matches a lemma's known forms against patterns, and `hunspell` does so for a whole
spelling dictionary.
"""
