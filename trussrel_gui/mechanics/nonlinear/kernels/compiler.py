"""How the kernels are compiled and cached."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

from trussrel_gui.version import __version__

_Function = TypeVar("_Function", bound=Callable[..., Any])
# Nothing is allocated, so reference counting (_nrt) would only cost time. Infinities and NaN keep their meaning.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "fastmath": {"contract", "reassoc", "nsz"}, "no_cfunc_wrapper": True}


def kernel(function: _Function) -> _Function:
    """Marks a function that compiled code may call."""
    return cast(_Function, register_jitable(**_OPTIONS)(function))


def source_fingerprint(folder: Path = Path(__file__).parent) -> str:
    """numba watches only an entry point's own file, but also keys its cache on the values that the entry closes over.

    Closing over this keeps an entry from going stale when a callee in another file changes.
    """
    digest = hashlib.sha256(__version__.encode())
    for path in sorted(folder.glob("*.py")):
        digest.update(path.read_bytes())
    return digest.hexdigest()


def entry_point(function: Callable[..., Any]) -> Any:
    """Compiled on its first call, without the GIL, and cached if there is anywhere to write."""
    try:
        return numba.njit(nogil=True, cache=True, **_OPTIONS)(function)
    except RuntimeError:
        return numba.njit(nogil=True, **_OPTIONS)(function)
