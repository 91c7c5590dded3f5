"""Sets up a checkout on a fresh machine, and then opens the program or runs the tests.

    python3 installer/bootstrap.py open [PROJECT]
    python3 installer/bootstrap.py test [PYTEST ARGUMENTS]
    python3 installer/bootstrap.py lint

Everything goes into `.venv`, except the system libraries that Qt needs on Linux.
"""

import ctypes
import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
SCRIPTS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
EXTRAS = {"open": "", "test": "[test]", "lint": "[test,lint]"}

# Each library, and the Debian or Ubuntu package that holds it.
QT_LIBRARIES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libxkbcommon.so.0": "libxkbcommon0",
}
X11_LIBRARIES = {
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}


def main(words: list[str]) -> int:
    if not words or words[0] not in EXTRAS:
        sys.exit(__doc__)
    if sys.hexversion < 0x030B0000:
        sys.exit("TrussRel needs Python 3.11 or later.")
    job, rest = words[0], words[1:]
    if sys.platform == "linux":
        install_system_packages(missing_packages(with_window=job == "open"))
    install_python_packages(EXTRAS[job])
    if job == "open":
        return subprocess.call([SCRIPTS / "python", "-m", "trussrel_gui", *rest])
    if job == "test":
        workers = str(min(os.cpu_count() or 1, 4))
        # A file's tests stay in one process, where they share what the first of them computed.
        options = ["-q", "-n", workers, "--dist", "loadfile", *rest]
        return subprocess.call([SCRIPTS / "python", "-m", "pytest", *options], cwd=ROOT)
    checks = (["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], ["lint-imports"])
    return max(abs(subprocess.call([SCRIPTS / tool, *options], cwd=ROOT)) for tool, *options in checks)


def missing_packages(with_window: bool) -> list[str]:
    wanted = QT_LIBRARIES | (X11_LIBRARIES if with_window else {})
    missing = [package for library, package in wanted.items() if not can_load(library)]
    # Without a font Qt silently draws boxes for letters.
    if not any(Path("/usr/share/fonts").rglob("*.[ot]tf")):
        missing.append("fonts-dejavu-core")
    if subprocess.call([sys.executable, "-c", "import ensurepip"], stderr=subprocess.DEVNULL):
        missing.append("python3-venv")
    return missing


def can_load(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def install_system_packages(packages: list[str]) -> None:
    if not packages:
        return
    as_root = [] if os.geteuid() == 0 else ["sudo"]
    install = [*as_root, "apt-get", "install", "-y", "--no-install-recommends", *packages]
    print(f"TrussRel needs system packages that are missing: {' '.join(packages)}", flush=True)
    if shutil.which("apt-get") and (not as_root or (shutil.which("sudo") and sys.stdin.isatty())):
        subprocess.call([*as_root, "apt-get", "update", "-q"])
        if subprocess.call(install, env={**os.environ, "DEBIAN_FRONTEND": "noninteractive"}) == 0:
            return
    sys.exit(f"Install them, or your system's equivalents, and run this again. On Debian:\n  {' '.join(install)}")


def install_python_packages(extras: str) -> None:
    """Once for each state of `pyproject.toml`, so that later starts are quick and need no network."""
    state = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + extras.encode()).hexdigest()
    done = ENVIRONMENT / f"installed-{state[:16]}"
    if done.exists():
        return
    print("Installing TrussRel's Python packages into .venv; this takes a minute or two.", flush=True)
    steps: list[list[str | Path]] = [[SCRIPTS / "python", "-m", "pip", "install", "-q", "-e", f".{extras}"]]
    if not shutil.which("pip", path=SCRIPTS):
        steps.insert(0, [sys.executable, "-m", "venv", ENVIRONMENT])
    for step in steps:
        if subprocess.call(step, cwd=ROOT):
            sys.exit("The packages could not be installed; the lines above say why.")
    done.touch()


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
