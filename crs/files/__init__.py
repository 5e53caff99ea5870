"""The one place that reads and writes files.

`reading` gives bytes and clean lines, by way of `decoding` and `code_pages`. `writing` replaces a
file atomically, and never one that the running command has opened: `inputs` remembers those.
"""

from crs.files.inputs import guarding_inputs
from crs.files.reading import (
    decode,
    exact_chunks,
    opened,
    read_bytes,
    read_lines,
    read_text,
    refuse_binary,
    stream_lines,
    text_blocks,
    text_chunks,
)
from crs.files.writing import (
    is_device,
    is_read_only,
    locked,
    replacing,
    require_replaceable,
    write_bytes,
    write_text,
)

__all__ = [
    "decode",
    "exact_chunks",
    "guarding_inputs",
    "is_device",
    "is_read_only",
    "locked",
    "opened",
    "read_bytes",
    "read_lines",
    "read_text",
    "refuse_binary",
    "replacing",
    "require_replaceable",
    "stream_lines",
    "text_blocks",
    "text_chunks",
    "write_bytes",
    "write_text",
]
