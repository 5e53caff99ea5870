"""Lexicons: the rows of a `spreadsheet`, turned into `entries` with their `patterns`."""
