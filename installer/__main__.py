"""The command that builds each installer.

It needs only the standard library: it makes an environment of its own, so that nothing else that happens to be
installed can find its way into a release, and carries on inside it.
"""

import argparse
import subprocess
import sys
import venv
from pathlib import Path

from installer.shell import HERE, ROOT, WORK, BuildError, build_wheel, require, run, size_of

_ENVIRONMENT = WORK / "environment"


def main() -> int:
    options = _parser().parse_args()
    try:
        if options.command == "try":
            from installer.trial import try_out

            try_out(options.program)
            return 0
        _check_tools(options)
        if Path(sys.prefix).resolve() != _ENVIRONMENT.resolve():
            words = [options.command, *([str(options.runtime.resolve())] if options.command == "windows" else [])]
            return subprocess.run([_prepared_python(), "-m", "installer", *words], cwd=ROOT).returncode
        for made in _build(options):
            print(f"{size_of(made) / 1e6:5.0f} MB  {made.relative_to(ROOT)}")
    except BuildError as error:
        print(error, file=sys.stderr)
        return 1
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("python -m installer", description="Build an installer into dist/.")
    commands = parser.add_subparsers(dest="command", required=True)
    commands.add_parser("bundle", help="a folder that runs without Python, for the system that builds it")
    commands.add_parser("debian", help="the bundle, and a Debian package of it")
    windows = commands.add_parser("windows", help="the Windows installer; built on Debian or Ubuntu")
    windows.add_argument("runtime", type=Path, help="the embeddable Python, python-3.13.N-embed-amd64.zip")
    trial = commands.add_parser("try", help="put an installed program through its work")
    trial.add_argument("program", help="the installed trussrel command")
    return parser


def _check_tools(options: argparse.Namespace) -> None:
    """Before the minutes of building, not after."""
    if options.command == "windows":
        require("makensis", "nsis")
        if not options.runtime.is_file():
            raise BuildError(f"There is no file {options.runtime}.")
    elif sys.platform == "linux":
        require("objdump", "binutils")
    if options.command == "debian":
        require("dpkg-shlibdeps", "dpkg-dev")


def _prepared_python() -> Path:
    python = _ENVIRONMENT / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
    if not python.exists():
        venv.create(_ENVIRONMENT, with_pip=True, clear=True, symlinks=sys.platform != "win32")
    run(python, "-m", "pip", "install", "--quiet", "--no-compile", "--requirement", HERE / "requirements.txt")
    return python


def _build(options: argparse.Namespace) -> list[Path]:
    wheel = build_wheel()
    install = (sys.executable, "-m", "pip", "install", "--quiet", "--no-compile", wheel)
    run(*install, "--force-reinstall", "--no-deps")  # pip would keep an earlier build of the same version
    run(*install)
    from installer import bundle, debian, windows

    if options.command == "windows":
        return windows.build(wheel, options.runtime)
    folder = bundle.build()
    return [folder, debian.build(folder)] if options.command == "debian" else [folder]


if __name__ == "__main__":
    sys.exit(main())
