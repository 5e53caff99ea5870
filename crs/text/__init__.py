"""Running text, cut into `tokens` and `sentences`."""
