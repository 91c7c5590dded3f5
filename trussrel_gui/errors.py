"""The ways in which work can stop. Every message is written for the engineer and names the item."""

from collections.abc import Iterable, Mapping

Motion = Mapping[str, tuple[float, float, float]]


class InputError(Exception):
    """The project or a file is at fault; the command line exits with 2."""


class AnalysisError(Exception):
    """The input is sound but the analysis could not finish; the command line exits with 1."""


class MechanismError(InputError):
    """The structure can move without straining. `motion` holds that movement by node, the largest being 1."""

    def __init__(self, message: str, motion: Motion) -> None:
        super().__init__(message)
        self.motion = motion


class Cancelled(Exception):
    """The user stopped the work."""


def some_of(names: Iterable[str], most: int = 5) -> str:
    """A list short enough for a message: "A, B and C", or "A, B and 7 more"."""
    listed = [name if len(name) <= 60 else f"{name[:57]}..." for name in names]
    if len(listed) > most:
        listed[most:] = [f"{len(listed) - most} more"]
    return " and ".join(filter(None, [", ".join(listed[:-1]), *listed[-1:]]))
