"""A hash of what a heuristic does, so that a study notices an edit.

It is taken from the code that is loaded, since a notebook has no file, and a file may have changed since its import.
So comments and the rest of the script do not count.
"""

import dis
import functools
import hashlib
import inspect
import site
import sys
import sysconfig
from collections.abc import Iterator
from types import CodeType, FunctionType, ModuleType
from typing import Any

_LIBRARIES = (sysconfig.get_path("stdlib"), site.getusersitepackages(), *site.getsitepackages())
_CONSTANTS = (type(None), bool, int, float, complex, str, bytes)


def hash_code(heuristic: object) -> str:
    """Covers the function, and the user's own functions, classes and constants that it names."""
    return hashlib.sha256("\n".join(_parts(heuristic, set())).encode()).hexdigest()


def _is_users(module: ModuleType | None) -> bool:
    name = getattr(module, "__name__", "")
    is_installed = str(getattr(module, "__file__", "")).startswith(_LIBRARIES)
    return not (is_installed or name in sys.builtin_module_names or name.startswith("cohilp."))


def _parts(value: Any, seen: set[int]) -> Iterator[str]:
    # Lists, dictionaries and other objects' fields are left out, since a heuristic may keep its notes in them.
    if isinstance(value, _CONSTANTS):
        yield repr(value)
    elif isinstance(value, frozenset):
        yield from sorted(part for item in value for part in _parts(item, seen))
    elif isinstance(value, tuple):
        yield from (part for item in value for part in _parts(item, seen))
    elif isinstance(value, CodeType):
        yield value.co_code.hex()
        yield from _parts((value.co_names, value.co_consts), seen)
    elif isinstance(value, functools.partial):
        yield from _parts((value.func, value.args, tuple(value.keywords.items())), seen)
    elif id(value) not in seen:
        seen.add(id(value))
        yield from _parts(tuple(_members(value)), seen)


def _members(value: Any) -> Iterator[Any]:
    if inspect.ismethod(value):
        yield from (value.__func__, value.__self__)
    elif isinstance(value, property):
        yield value.fget
    elif isinstance(value, FunctionType) and _is_users(sys.modules.get(value.__module__)):
        yield from _members_of_function(value)
    elif isinstance(value, type) and _is_users(sys.modules.get(value.__module__)):
        yield from value.__bases__
        yield from (member for member in vars(value).values() if callable(member) or isinstance(member, property))
    elif not isinstance(value, type):
        # A decorator such as a cache wraps the function, and an object of the user's has its class's methods.
        yield from (inspect.getattr_static(value, "__wrapped__", None), type(value))


def _members_of_function(function: FunctionType) -> Iterator[Any]:
    yield from (function.__code__, function.__defaults__, tuple((function.__kwdefaults__ or {}).items()))
    steps = list(_steps(function.__code__))
    names = dict.fromkeys(step.argval for step in steps if isinstance(step.argval, str))

    # What it assigns itself, such as a count of its calls, is state and not code.
    assigned = {step.argval for step in steps if step.opname in ("STORE_GLOBAL", "STORE_DEREF")}
    known = dict(function.__globals__)
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or (), strict=True):
        known[name] = cell.cell_contents
    loaded = dict.fromkeys(step.argval for step in steps if step.opname in ("LOAD_GLOBAL", "LOAD_DEREF"))
    for value in (known[name] for name in loaded if name in known and name not in assigned):
        if not isinstance(value, ModuleType):
            yield value
        elif _is_users(value):
            yield from (vars(value).get(name) for name in names)


def _steps(code: CodeType) -> Iterator[dis.Instruction]:
    yield from dis.get_instructions(code)
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _steps(inner)
