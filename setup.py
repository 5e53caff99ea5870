"""Puts the default morphology's indexes and built rules into the wheel, for a quick first run.

All else about the package is in setup.cfg.
"""

import os
import platform
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from configparser import ConfigParser
from importlib.util import find_spec
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py

OLDEST_GLIBC = (2, 28)
NO_INDEXES = "this build has no indexes; crs will compile them if it can and needs to"


class BuildWithIndexes(build_py):
    def run(self) -> None:
        if not self.editable_mode:  # an earlier build may have left modules that are gone since
            shutil.rmtree(Path(self.build_lib, "crs"), ignore_errors=True)
        super().run()
        if self.editable_mode:  # the first edit would outdate them
            return
        shipped = Path(self.build_lib, "crs", "indexes")
        if not (find_spec("ducer") and find_spec("regex")):
            self.warn(NO_INDEXES)
            return
        with tempfile.TemporaryDirectory() as scratch:
            command = [sys.executable, "-B", "-m", "crs", "compile", "--no-installed"]
            environment = {**os.environ, "XDG_CACHE_HOME": scratch, "CRS_CACHE": "on"}
            if subprocess.run(command, cwd=self.build_lib, env=environment).returncode:
                self.warn(NO_INDEXES)
                return
            shipped.mkdir()
            for index in Path(scratch, "crs").glob("*.crs[cd]"):
                shutil.copyfile(index, shipped / index.name)


def needed_to_compile() -> list[str]:
    """Nothing where ducer has no wheel and its marker cannot tell: pip would ask for Rust."""
    library, version = platform.libc_ver()
    has_glibc = library == "glibc" and tuple(map(int, version.split(".")[:2])) >= OLDEST_GLIBC
    is_unusual = sysconfig.get_config_var("Py_GIL_DISABLED") or sys.maxsize < 2**32
    if is_unusual or (sys.platform == "linux" and not has_glibc):
        return []
    settings = ConfigParser()
    settings.read(Path(__file__).with_name("setup.cfg"), encoding="utf-8")
    lines = settings["options"]["install_requires"].splitlines()
    return [line for line in lines if line.startswith(("ducer", "regex"))]


if __name__ == "__main__":
    setup(cmdclass={"build_py": BuildWithIndexes}, setup_requires=needed_to_compile())
