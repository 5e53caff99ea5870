"""Entries for words that are in no lexicon: guessed from one form, or learned from several.

Start with `guess`, which has the one statistical model here. `examples` matches a lemma's known
forms against patterns, and `hunspell` does so for a whole spelling dictionary.
"""
