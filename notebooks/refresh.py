"""Execute the course's notebooks in place: python notebooks/refresh.py [NOTEBOOK ...]

They run on this checkout's crs, in a scratch folder and without the user's installed lexicons, so
that the outputs are the same on any machine.
"""

from __future__ import annotations

import os
import sys
import tempfile
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError

FOLDER = Path(__file__).resolve().parent


def execute(notebook: nbformat.NotebookNode) -> None:
    """Fill in the outputs. A cell that fails raises CellExecutionError."""
    with tempfile.TemporaryDirectory() as scratch:
        paths = [str(FOLDER.parent), *filter(None, [os.environ.get("PYTHONPATH")])]
        environment = {
            **os.environ,
            "PYTHONPATH": os.pathsep.join(paths),
            "XDG_DATA_HOME": scratch,
            "IPYTHONDIR": scratch,
        }
        client = NotebookClient(notebook, record_timing=False, coalesce_streams=True, timeout=300)
        client.execute(cwd=scratch, env=environment)
    notebook.metadata["language_info"] = {"name": "python", "pygments_lexer": "ipython3"}


def main(arguments: list[str]) -> int:
    for path in map(Path, arguments) if arguments else sorted(FOLDER.glob("*.ipynb")):
        notebook = nbformat.read(path, as_version=4)
        try:
            execute(notebook)
        except CellExecutionError as error:
            print(f"{path.name} is unchanged, as a cell failed.\n{error}", file=sys.stderr)
            return 1
        nbformat.write(notebook, path)
        print(path.name)
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
