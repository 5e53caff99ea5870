"""Write the notebooks of the course into a folder. A file that you have changed there is kept."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from pathlib import Path

from crs import files
from crs.base.characters import counted, printable
from crs.cli import console
from crs.errors import Place, fault
from crs.notebook import course

EXAMPLES = """\
  crs course morphology              # then: jupyter lab morphology
  crs course for-me --solutions"""


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("folder", metavar="FOLDER", help="made if it does not exist")
    parser.add_argument(
        "--solutions", action="store_true", help="add the solutions, and the checks for `crs grade`"
    )


def run(arguments: Namespace) -> int:
    written = 0
    for source in course.course_files(with_solutions=arguments.solutions):
        target = Path(arguments.folder, source.relative_to(course.FOLDER))
        data = source.read_bytes()
        make_folder(target.parent)
        if not target.exists():
            files.write_bytes(target, data)
            written += 1
        elif files.read_bytes(target) != data:
            console.say(f"{target} differs, and is kept. For a fresh copy, move it away.")
    print(printable(f"Wrote {counted(written, 'file')} to {arguments.folder}. Start at README.md."))
    return 0


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except (OSError, ValueError) as error:
        message = f"cannot make this folder: {getattr(error, 'strerror', error)}"
        raise fault(Place(str(path)), message, "Check the path and its permissions.") from None
