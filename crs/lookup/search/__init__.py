"""The fast searches, `backward` and `forward`, and what they work out about the rules beforehand."""
