"""Traces and proofs, drawn. Start reading at `results`.

`rows` folds a search into rows of `spans`, `proof` does the same for a proof, and one module for
each format draws them.
"""
