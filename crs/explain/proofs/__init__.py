"""Proofs: the `prover` finds them, `saved` is their format, and `verification` rechecks them."""
