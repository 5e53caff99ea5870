"""Reversible morphology on Hajič's controlled rewriting system.

>>> import crs
>>> crs.load("hajic").synth("podlý", "sup,masc,pl,acc")
['nejpodlejší']

The names in `__all__` are the public interface. The submodules are private.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from crs.errors import CrsError, FileError, LimitError, RequestError
from crs.loading import build, induce, load, parse
from crs.lookup.readings import Reading
from crs.morphology import Morphology

if TYPE_CHECKING:
    from IPython.core.interactiveshell import InteractiveShell

__version__ = "0.3.0"
__all__ = [
    "CrsError",
    "FileError",
    "LimitError",
    "Morphology",
    "Reading",
    "RequestError",
    "build",
    "induce",
    "load",
    "parse",
]


def load_ipython_extension(shell: InteractiveShell) -> None:
    """Lets `%load_ext crs` add the `%%crs` cell magic."""
    from crs.notebook.magic import register

    register(shell)
