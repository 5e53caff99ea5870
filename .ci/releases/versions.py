"""The releases, installed from git into folders of their own, and the sources of any version."""

from __future__ import annotations

import hashlib
import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
ANSWERS = HERE / "answers.py"
Entries = dict[str, list[tuple[str, ...]]]


class Sources:
    """The bundled grammars of a version, as its files have them."""

    def __init__(self, root: Path) -> None:
        self.root = root

    def grammars(self) -> list[str]:
        return sorted(path.stem for path in self.root.glob("patterns/*.crs"))

    def declarations(self, grammar: str) -> list[list[str]]:
        """The words of each line that is not indented."""
        lines = self._lines("patterns", grammar, "crs")
        return [line.split() for line in lines if not line[0].isspace()]

    def entries(self, grammar: str) -> Entries:
        """Each lemma's lines in the lexicons: a pattern and its columns."""
        entries: Entries = {}
        for line in self._lines("lexicons", grammar, "tsv"):
            lemma, _, rest = line.partition("\t")
            entries.setdefault(lemma, []).append(tuple(rest.split()))
        return entries

    def _lines(self, folder: str, grammar: str, suffix: str) -> list[str]:
        paths = [*self.root.glob(f"{folder}/{grammar}.{suffix}")]
        paths += sorted(self.root.glob(f"{folder}/{grammar}/*.{suffix}"))
        lines = (line for path in paths for line in path.read_text("utf-8").splitlines())
        kept = (line.partition(" #")[0].partition("\t#")[0].rstrip() for line in lines)
        return [line for line in kept if line and not line.startswith("#")]


class Release(Sources):
    """A release's answers never change, so its folder keeps them for the next run."""

    def __init__(self, commit: str, folder: Path) -> None:
        super().__init__(folder / commit / "source")
        self.commit = commit
        self.folder = folder / commit
        self._package = self.folder / "installed"

    def install(self) -> None:
        """Only crs itself: it shares the checkout's dependencies."""
        if self._package.exists():
            return
        self.root.mkdir(parents=True, exist_ok=True)
        archive = subprocess.run(["git", "archive", self.commit], cwd=ROOT, stdout=subprocess.PIPE)
        if archive.returncode:
            sys.exit(f"This clone lacks the release {self.commit}. Run `git fetch --unshallow`.")
        subprocess.run(["tar", "-x"], cwd=self.root, input=archive.stdout, check=True)
        pip = [sys.executable, "-m", "pip", "install", "-q", "--no-deps"]
        self._run([*pip, "--target", str(self._package), str(self.root)])
        self._run([sys.executable, "-m", "crs", "compile"])

    def ask(self, function: str, *arguments: object) -> Any:
        """Call a function of answers.py in this release."""
        question = json.dumps([function, arguments])
        return json.loads(self._run([sys.executable, str(ANSWERS)], question))

    def remembered(self, function: str, *arguments: object) -> Any:
        path = self.kept(function, *arguments)
        if not path.exists():
            path.write_text(json.dumps(self.ask(function, *arguments)))
        return json.loads(path.read_text())

    def kept(self, *key: object) -> Path:
        """Where to keep an answer. A change in the way of asking outdates it."""
        digest = hashlib.sha256(ANSWERS.read_bytes() + repr(key).encode()).hexdigest()
        return self.folder / f"{key[0]}-{digest[:16]}.json"

    def _run(self, command: list[str], text: str = "") -> str:
        own = {"PYTHONPATH": str(self._package), "XDG_CACHE_HOME": str(self.folder / "cache")}
        done = subprocess.run(
            command,
            cwd=self.folder,
            env={**os.environ, **own},
            input=text,
            capture_output=True,
            encoding="utf-8",
        )
        if done.returncode:
            raise RuntimeError(f"in {self.commit}, {' '.join(command)} failed:\n{done.stderr}")
        return done.stdout


CHECKOUT = Sources(ROOT)
