"""Python's values as the command line spells them."""

import os
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

PathLike = str | os.PathLike[str]


def spell(value: Any, between: str = ";") -> str:
    """A value of a setting, an option or a table's cell."""
    if value is None:
        return "none"
    if isinstance(value, bool | np.bool_):
        return str(value).lower()
    if is_list(value):
        return between.join(spell(item) for item in value)
    return os.fspath(value) if isinstance(value, os.PathLike) else str(value)


def is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)


def spell_settings(settings: Mapping[str, Any] | None, prefix: str = "") -> dict[str, str]:
    """Nested keys are joined by dots, so {"decay": {"exponent": 2}} is decay.exponent."""
    spelt: dict[str, str] = {}
    for key, value in (settings or {}).items():
        is_nested = isinstance(value, Mapping)
        spelt |= spell_settings(value, f"{prefix}{key}.") if is_nested else {f"{prefix}{key}": spell(value)}
    return spelt


def spell_options(options: Mapping[str, Any]) -> Iterator[str]:
    """time_limit=10 is --time-limit=10. True is a switch, a list repeats its option, and a mapping gives KEY=VALUE."""
    for name, value in options.items():
        flag = "--set" if name == "settings" else f"--{name.replace('_', '-')}"
        if value is None or isinstance(value, bool | np.bool_):
            yield from [flag] if value else []
        elif isinstance(value, Mapping):
            yield from (f"{flag}={key}={text}" for key, text in spell_settings(value).items())
        else:
            yield from (f"{flag}={spell(item)}" for item in (value if is_list(value) else [value]))
