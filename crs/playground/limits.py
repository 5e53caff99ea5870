"""What one request may cost. docs/playground.md states it for users."""

from crs.sandbox import Allowance

REQUEST_BYTES = 1_000_000
RULES_LENGTH = 100_000
FIELD_LENGTH = 2_000
LIST_LENGTH = 50
ANSWER_BYTES = 10_000_000

# Processor time, so that a busy machine refuses nothing that an idle one would answer.
QUESTION_SECONDS = 5.0
LOADING_SECONDS = 120.0
# The clock is the backstop, at this multiple of the processor time.
CLOCK_FACTOR = 4
MEMORY_BYTES = 1_000_000_000
MEMORY_PER_SOURCE_BYTE = 100

SERVED_WORKERS = 2
DRAFT_WORKERS = 4
# A whole class may ask at the same moment.
WAITING_REQUESTS = 64
WAITING_SECONDS = 30.0


def allowance(seconds: float, memory_bytes: int) -> Allowance:
    return Allowance(seconds, seconds * CLOCK_FACTOR, memory_bytes)
