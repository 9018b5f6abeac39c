"""Plans as vectors of levels, and a plan that changes one move at a time."""

import base64
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cohilp._connection import Connection
from cohilp._errors import InputError
from cohilp._process import Message

_ZERO = ord("0")
_HIGHEST_DIGIT = 9
_FIELDS = {"close": np.int64, "open": np.int64, "level": np.int64, "gain": np.float64}
_MOVE = np.dtype(list(_FIELDS.items()))


def checked_levels(plans: ArrayLike, highest: int = _HIGHEST_DIGIT) -> NDArray[np.uint8]:
    """A row for each plan. The process checks their length."""
    try:
        given = np.atleast_2d(np.asarray(plans))
        with np.errstate(invalid="ignore"):
            levels = given.astype(np.uint8)
    except (TypeError, ValueError):
        raise InputError("plans must be numbers, with a row for each plan and a column for each site") from None
    if given.ndim != 2:
        raise InputError(f"plans must have a row for each plan and a column for each site, not {given.ndim} axes")
    if (wrong := (levels != given) | (levels > highest)).any():
        plan, entry = np.argwhere(wrong)[0]
        raise InputError(f"plan {plan}: entry {entry} must be a level, or 0 for no store, but is {given[plan, entry]}")
    return levels


def digits_of(levels: NDArray[np.uint8]) -> str:
    """Plans as the process takes them: a digit for each entry, and a space between two plans."""
    count, length = levels.shape
    text = np.full((count, length + 1), ord(" "), np.uint8)
    np.add(levels, _ZERO, out=text[:, :length])
    return text.tobytes()[:-1].decode()


def digits_of_one(plan: ArrayLike) -> str:
    levels = checked_levels(plan)
    if len(levels) != 1:
        raise InputError(f"one plan is needed here, but there are {len(levels)}")
    return digits_of(levels)


def numbers_of(text: str) -> NDArray[np.float64]:
    return np.frombuffer(bytearray(base64.b64decode(text)), dtype="<f8")


class Tally:
    """Counts the plans that were scored and the moves that were priced, as a study reports them."""

    def __init__(self) -> None:
        self.count = 0


class WorkingPlan:
    """A plan that knows what each move would gain. `Market.begin` makes one, and it serves wherever a vector does."""

    levels: NDArray[np.int64]
    """The level of each entry, or 0 where it has no store."""

    profit: float

    def __init__(self, connection: Connection, state: Message, tally: Tally) -> None:
        self._connection = connection
        self._handle = state["plan"]
        self._tally = tally
        self._take(state)
        connection.release_with(self, self._handle)

    def moves(self, *, swaps: bool = True) -> NDArray[np.void]:
        """Every move that the rules allow, with the fields close, open, level and gain.

        An add closes -1, and a drop opens -1. The gain holds at the present sizes.
        """
        text = self._connection.call("moves", {"plan": self._handle, "swaps": swaps})
        rows = numbers_of(text).reshape(-1, len(_FIELDS))
        moves = np.empty(len(rows), _MOVE)
        for column, name in enumerate(_FIELDS):
            moves[name] = rows[:, column]
        self._tally.count += len(moves)
        return moves

    def apply(self, move: np.void) -> float:
        """Makes one of `moves`, gives each store its best size, and returns the new profit."""
        return self.swap(move["close"], move["open"], move["level"])

    def add(self, entry: int, level: int = 1) -> float:
        """Opens a store, as `apply` would."""
        return self.swap(-1, entry, level)

    def drop(self, entry: int) -> float:
        """Closes a store, as `apply` would."""
        return self.swap(entry, -1, 0)

    def swap(self, close: int, open: int, level: int = 1) -> float:
        """Closes one store and opens another. At one entry, that changes its level."""
        move = {"plan": self._handle, "close": int(close), "open": int(open), "level": int(level)}
        self._take(self._connection.call("move", move))
        return self.profit

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.levels, dtype)

    def __repr__(self) -> str:
        return f"<WorkingPlan: {np.count_nonzero(self.levels)} stores, profit {self.profit:,.2f}>"

    def _take(self, state: Message) -> None:
        self.profit = state["profit"]
        self.levels = np.frombuffer(state["levels"].encode(), np.uint8).astype(np.int64) - _ZERO
