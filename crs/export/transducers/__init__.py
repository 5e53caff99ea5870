"""lexc, xfst and AT&T text, which all write one `network` of stems and classes."""
