"""Derived words in the fast searches (`search`), and written out as entries (`listing`)."""
