"""The input: its rows, their meanings and categories, and the words that they belong to."""
