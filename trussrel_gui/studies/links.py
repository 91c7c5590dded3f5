"""The files that an analysis reads: each setting called `file`, at any depth of its settings in the file's form."""

from collections.abc import Callable
from typing import Any


def with_links(value: Any, change: Callable[[str], str], key: str = "") -> Any:
    if isinstance(value, dict):
        return {
            name: inner if name.startswith("x_") else with_links(inner, change, name) for name, inner in value.items()
        }
    if isinstance(value, list | tuple):
        return type(value)(with_links(entry, change) for entry in value)
    return change(value) if key == "file" and value and isinstance(value, str) else value


def linked_files(settings: dict[str, Any]) -> list[str]:
    found: list[str] = []

    def note(link: str) -> str:
        found.append(link)
        return link

    with_links(settings, note)
    return found
