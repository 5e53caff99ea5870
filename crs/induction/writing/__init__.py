"""What was found, with names and as text. Start reading at `writer`."""
