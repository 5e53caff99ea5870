"""Searches kept for people: traces, proofs, `why`, `check` and the stepper's `moves`."""
