"""The fast searches, `backward` and `forward`, and what they first work out about the rules."""
