"""The PyInstaller bundle: a folder that runs without Python. `trussrel.spec` says what goes in."""

import platform
import shutil
import sys
import sysconfig
from collections.abc import Callable, Iterable
from importlib.metadata import distribution
from pathlib import Path, PurePath

from installer.contents import is_unused, unlinked
from installer.icons import write_icon
from installer.notices import needed_packages, write_licences
from installer.shell import DIST, HERE, WORK, BuildError, run

LICENCES = WORK / "licences"
SCRIPT = WORK / "launch.py"
ICON = WORK / ("trussrel.icns" if sys.platform == "darwin" else "trussrel.ico")
# PyInstaller's entry for a file: its place in the bundle, its source and its kind.
Entry = tuple[str, str, str]


def build() -> Path:
    packages = [*needed_packages("trussrel", [sysconfig.get_path("purelib")]), distribution("pyinstaller")]
    write_licences(LICENCES, packages, platform.python_version(), _python_licence())
    write_icon(ICON)
    places = ("--distpath", DIST, "--workpath", WORK / "pyinstaller")
    # PyInstaller searches the working folder and the script's first; it is the installed wheel that must be found.
    shutil.copyfile(HERE / "launch.py", SCRIPT)
    run(sys.executable, "-m", "PyInstaller", "--noconfirm", *places, HERE / "trussrel.spec", folder=WORK)
    if sys.platform == "darwin":
        return DIST / "TrussRel.app"
    shutil.copytree(LICENCES, DIST / "trussrel" / "licences")
    return DIST / "trussrel"


def trimmed(entries: list[Entry], links_of: Callable[[Path], Iterable[str]]) -> list[Entry]:
    """Without the unused files, the libraries of Qt that only they link, and the libraries of the system."""
    kept = [entry for entry in entries if not is_unused(PurePath(entry[0])) and not _is_the_systems(entry)]
    binaries = [entry for entry in kept if entry[2] in ("BINARY", "EXTENSION")]
    qt_binaries = [Path(source) for place, source, _ in binaries if PurePath(place).parts[0] == "PySide6"]
    # By name, so that a symbolic link to a library goes with it.
    spare = {path.name for path in unlinked(qt_binaries, links_of)}
    return [entry for entry in kept if PurePath(entry[0]).name not in spare]


def _is_the_systems(entry: Entry) -> bool:
    """On Linux, copies of these would clash with the user's graphics drivers and fonts, and miss security updates."""
    place, source, kind = entry
    is_system = source.startswith(("/lib/", "/lib64/", "/usr/lib/", "/usr/lib64/")) and "/" not in place
    return sys.platform == "linux" and kind == "BINARY" and is_system and not place.startswith("libpython")


def _python_licence() -> Path:
    for folder in (sysconfig.get_path("stdlib"), sys.base_prefix):
        if (path := Path(folder, "LICENSE.txt")).is_file():
            return path
    raise BuildError("This Python has no LICENSE.txt to ship. Build with another.")
