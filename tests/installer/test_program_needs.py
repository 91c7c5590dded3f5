"""What the program needs: nothing that the installers leave out, and no network."""

import ast
import json
import re
import subprocess
import sys
import sysconfig
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest
from packaging.utils import canonicalize_name

from installer.contents import QT_MODULES, UNUSED_MODULES, is_unused
from installer.shell import ROOT

NETWORK_MODULES = {"asyncio", "ftplib", "http", "smtplib", "socket", "urllib.request", "webbrowser", "xmlrpc"}


@pytest.fixture(scope="module")
def watched(tmp_path_factory):
    folder = tmp_path_factory.mktemp("Łódź 橋")
    command = [sys.executable, "-X", "warn_default_encoding", "-m", "tests.installer.watched_job", folder]
    ended = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, errors="replace", timeout=600)
    assert ended.returncode == 0, ended.stderr
    assert "Traceback" not in ended.stderr
    return json.loads((folder / "found.json").read_bytes())


@pytest.fixture(scope="module")
def imported():
    """Every name in an import statement with its parents, also those inside functions that the job does not call."""
    names = set()
    for path in (ROOT / "trussrel_gui").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                names |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                names |= {f"{node.module}.{alias.name}" for alias in node.names}
    return {name.rsplit(".", cut)[0] for name in names for cut in range(name.count(".") + 1)}


def test_the_program_never_touches_the_network(watched, imported):
    assert watched["watch_works"]
    assert watched["network"] == []
    assert imported & NETWORK_MODULES == set()
    # Python cannot see Qt's own sockets, so the module that has them must not be there at all.
    assert "QtNetwork" not in QT_MODULES


def test_nothing_that_is_used_is_trimmed(watched, imported):
    packages = Path(sysconfig.get_path("purelib"))
    paths = [Path(file) for file in watched["files"].values() if file]
    used = [path.relative_to(packages) for path in paths if path.is_relative_to(packages)]
    assert len(used) > 500
    assert [path for path in used if is_unused(path)] == []
    assert imported & set(UNUSED_MODULES) == set()
    assert {name.split(".")[1] for name in imported if name.startswith("PySide6.Qt")} <= set(QT_MODULES)


def test_every_imported_package_is_declared(imported):
    needs = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"]
    declared = {canonicalize_name(re.match(r"[\w-]+", need)[0]) for need in needs}
    providers = packages_distributions()
    # PySide6 pins its own shiboken6.
    outside = {name for name in imported if "." not in name} - sys.stdlib_module_names - {"shiboken6", "trussrel_gui"}
    assert [name for name in outside if declared.isdisjoint(map(canonicalize_name, providers[name]))] == []
