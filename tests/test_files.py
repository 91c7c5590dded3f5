import os

import pytest

from trussrel_gui.errors import InputError
from trussrel_gui.files import write_atomically


@pytest.fixture
def held_open(tmp_path, monkeypatch):
    """A report that cannot be replaced at the first so many tries, as on Windows while another program has it."""

    def hold(tries):
        refusals, replace = iter(range(tries)), os.replace

        def refuse_or_replace(*paths):
            if next(refusals, None) is not None:
                raise PermissionError(13, "Access is denied")
            replace(*paths)

        monkeypatch.setattr(os, "replace", refuse_or_replace)
        (tmp_path / "report.xlsx").write_bytes(b"old")
        return tmp_path / "report.xlsx"

    return hold


def test_a_file_that_a_scanner_holds_for_a_moment_is_written(held_open):
    write_atomically(path := held_open(2), b"new")
    assert path.read_bytes() == b"new"


def test_a_file_that_excel_holds_is_named_and_left_whole(held_open):
    path = held_open(100)
    with pytest.raises(InputError, match=r"report\.xlsx.*open in another program"):
        write_atomically(path, b"new")
    assert {one.name: one.read_bytes() for one in path.parent.iterdir()} == {"report.xlsx": b"old"}
