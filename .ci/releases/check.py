"""Hold the checkout to what each release promised: python .ci/releases/check.py

It installs the releases from git, and compares with each of them the names, the bundled lemmas,
grammars that extend the bundled ones, and the examples of its manual and its course. A difference
fails unless corrections.yaml names its kind. It needs the `test`, `dev` and `notebook` extras.

After a release, add its commit to RELEASES and raise `crs.__version__`.
"""

from __future__ import annotations

import argparse
import os
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from versions import CHECKOUT, ROOT, Release

# The checkout, and not an installed crs, is what the modules below must import.
sys.path[1:1] = [str(ROOT), str(ROOT / "tests")]
# ruff: noqa: E402

import answers
import examples
import extensions
import lemmas
from differences import Difference, failures, read_corrections

RELEASES = ["ecf7876", "e247865"]
PARTS = ["lemmas", "extensions", "names", "manual", "course"]

Comparison = Callable[[], Iterable[Difference]]


def compare_names(release: Release) -> Iterator[Difference]:
    if release.remembered("version") == answers.version():
        yield Difference(release.commit, "crs", "version not raised", answers.version())
    for name in sorted(set(release.remembered("names")) - set(answers.names())):
        yield Difference(release.commit, "crs", "name lost", name)
    for grammar in sorted(set(release.grammars()) - set(CHECKOUT.grammars())):
        yield Difference(release.commit, "crs", "name lost", f"-m {grammar}")


def run_example(
    run: Callable[[Path], Iterable[examples.Finding]], release: Release, path: Path
) -> Iterator[Difference]:
    return (Difference(release.commit, path.name, *finding) for finding in run(path))


def comparisons(part: str, releases: list[Release]) -> Iterator[Comparison]:
    """The largest grammar comes first, so that the workers finish together."""
    grammars = sorted(CHECKOUT.grammars(), key=lambda each: -len(CHECKOUT.entries(each)))
    for grammar in grammars:
        having = [release for release in releases if grammar in release.grammars()]
        if part == "lemmas" and having:
            yield partial(lemmas.compare, having, grammar)
        elif part == "extensions":
            yield from (partial(extensions.compare, release, grammar) for release in having)
    for release in releases:
        if part == "names":
            yield partial(compare_names, release)
        elif part == "manual":
            for page in [release.root / "README.md", *sorted(release.root.glob("docs/*.md"))]:
                yield partial(run_example, examples.run_page, release, page)
        elif part == "course":
            for path in sorted(release.root.glob("notebooks/*.ipynb")):
                yield partial(run_example, examples.run_notebook, release, path)


def listed(compare: Comparison) -> list[Difference]:
    return list(dict.fromkeys(compare()))


def differences_of(releases: list[Release], parts: list[str], jobs: int) -> list[Difference]:
    with ProcessPoolExecutor(jobs) as pool:
        preparing = [pool.submit(release.install) for release in reversed(releases)]
        preparing.append(pool.submit(examples.output_of, "crs compile"))
        for future in preparing:
            future.result()
        every = [each for part in parts for each in comparisons(part, releases)]
        return [each for found in pool.map(listed, every) for each in found]


def report(release: str, differences: list[Difference], shown: int) -> bool:
    """Print what fails, with an example for each of the first subjects. True if nothing does."""
    found = list(failures(release, differences, read_corrections()))
    for reason, alike in found:
        print(f"{release}: {reason}")
        examples_by_subject = {each.subject: each for each in reversed(alike)}
        for example in list(reversed(examples_by_subject.values()))[:shown]:
            print(f"    {example}")
    if not found:
        print(f"{release}: kept; all {len(differences):,} differences are listed corrections")
    return not found


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="keep the releases' answers")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS, help="run these parts")
    parser.add_argument("--show", type=int, default=5, metavar="N", help="examples of a failure")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), metavar="N")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        folder = (arguments.keep or scratch).resolve()
        os.environ["PYTHONPATH"] = str(ROOT)
        os.environ["XDG_DATA_HOME"] = str(scratch / "data")
        os.environ["XDG_CACHE_HOME"] = str(folder / "cache")
        releases = [Release(commit, folder) for commit in RELEASES]
        found = differences_of(releases, arguments.only, arguments.jobs)
    kept = [report(x, [d for d in found if d.release == x], arguments.show) for x in RELEASES]
    if all(kept):
        return 0
    print("Mend these, or list a corrected wrong result in .ci/releases/corrections.yaml.")
    return 1


if __name__ == "__main__":
    sys.exit(main())
