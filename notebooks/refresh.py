"""Execute the course's notebooks in place: python notebooks/refresh.py [NOTEBOOK ...]

They run on this checkout's crs, in a scratch folder and without the user's installed lexicons, so
that the outputs are the same on any machine.
"""

from __future__ import annotations

import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import nbformat
from jupyter_client import KernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError

FOLDER = Path(__file__).resolve().parent
FORGET = """%reset -f
get_ipython().extension_manager.loaded.discard("crs")
get_ipython().magics_manager.magics["cell"].pop("crs", None);"""


@contextmanager
def kernel() -> Iterator[KernelManager]:
    """One kernel serves all the notebooks, as starting it takes longer than most of them do."""
    with tempfile.TemporaryDirectory() as scratch:
        paths = [str(FOLDER.parent), *filter(None, [os.environ.get("PYTHONPATH")])]
        environment = {
            **os.environ,
            "PYTHONPATH": os.pathsep.join(paths),
            "XDG_DATA_HOME": scratch,
            "IPYTHONDIR": scratch,
        }
        manager = KernelManager(client_class="jupyter_client.AsyncKernelClient")
        manager.start_kernel(cwd=scratch, env=environment)
        try:
            yield manager
        finally:
            manager.shutdown_kernel()


def execute(notebook: nbformat.NotebookNode, manager: KernelManager) -> None:
    """Fill in the outputs, starting with no variables. A failure raises CellExecutionError."""
    notebook.cells.insert(0, nbformat.v4.new_code_cell(FORGET))
    client = NotebookClient(
        notebook, manager, record_timing=False, coalesce_streams=True, timeout=300
    )
    try:
        client.execute()
    finally:
        client.kc.stop_channels()
        del notebook.cells[0]
    for number, cell in enumerate((x for x in notebook.cells if x.cell_type == "code"), 1):
        for numbered in (cell, *(x for x in cell.outputs if "execution_count" in x)):
            numbered.execution_count = number
    notebook.metadata["language_info"] = {"name": "python", "pygments_lexer": "ipython3"}


def main(arguments: list[str]) -> int:
    with kernel() as manager:
        for path in map(Path, arguments) if arguments else sorted(FOLDER.glob("*.ipynb")):
            notebook = nbformat.read(path, as_version=4)
            try:
                execute(notebook, manager)
            except CellExecutionError as error:
                print(f"{path.name} is unchanged, as a cell failed.\n{error}", file=sys.stderr)
                return 1
            nbformat.write(notebook, path)
            print(path.name)
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
