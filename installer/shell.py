"""The folders that the builds use, and the running of other programs."""

import shutil
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
WORK = ROOT / "build" / "installer"
DIST = ROOT / "dist"


class BuildError(Exception):
    """A fault that the person who builds can mend, so it is shown without a traceback."""


def run(*words: object, folder: Path = ROOT) -> None:
    command = [str(word) for word in words]
    if code := subprocess.run(command, cwd=folder).returncode:
        raise BuildError(f"`{' '.join(command)}` failed with exit code {code}.")


def require(program: str, debian_package: str) -> None:
    if not shutil.which(program):
        raise BuildError(f"{program} is missing. On Debian or Ubuntu: sudo apt-get install {debian_package}")


def emptied(folder: Path) -> Path:
    if folder.exists():
        shutil.rmtree(folder)
    folder.mkdir(parents=True)
    return folder


def size_of(path: Path) -> int:
    """In bytes, of a file or of all in a folder. A link adds nothing."""
    return sum(one.stat().st_size for one in (path, *path.rglob("*")) if one.is_file() and not one.is_symlink())


def build_wheel() -> Path:
    folder = emptied(WORK / "wheel")
    run(sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", "--wheel-dir", folder, ROOT)
    return next(folder.glob("*.whl"))
