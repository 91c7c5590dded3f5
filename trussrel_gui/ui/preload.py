"""Imports the studies and their numerical libraries once, on whichever thread first needs them.

Two threads that import scipy at the same time can each be handed a half-made module, so all pass through here first.
The program sets it off in the background once the window is up, and the wizard then opens without a pause.
"""

import threading
from contextlib import suppress
from functools import cache

from trussrel_gui.studies.catalogue import study_for, types_by_topic

_one_at_a_time = threading.Lock()


def preload() -> None:
    with _one_at_a_time:
        _import_studies()


@cache
def _import_studies() -> None:
    for names in types_by_topic().values():
        for name in names:
            # A study that cannot be imported says so when it is asked for; it must not stop other work.
            with suppress(Exception):
                study_for(name)
