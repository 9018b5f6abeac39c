"""What goes wrong, or looks wrong, in the words of the command line."""

import inspect
import warnings


class CohilpError(Exception):
    """Any failure of Cohilp."""


class InputError(CohilpError, ValueError):
    """Bad input. The message names the place and the cause."""


class CohilpWarning(UserWarning):
    """Something that was accepted, but looks like a slip."""


def warn(text: str) -> None:
    """Warns at the line of the user's own code that called the package."""
    frame = inspect.currentframe()
    depth = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        depth += 1
    warnings.warn(text, CohilpWarning, stacklevel=depth)
