"""What the places of a plan vector stand for."""

from collections.abc import Iterable
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cohilp._connection import Connection
from cohilp._errors import InputError
from cohilp._plans import digits_of_one
from cohilp._process import Message


def _key(store: Message) -> tuple[str, str | None, int]:
    return store["site"], store.get("design"), store.get("opens") or 1


class Entries:
    """Holds a market's handle, and asks for its entries only when they are needed."""

    def __init__(self, connection: Connection, handle: str) -> None:
        self.connection = connection
        self.handle = handle
        connection.release_with(self, handle)

    @cached_property
    def description(self) -> Message:
        described: Message = self.connection.call("describe", {"market": self.handle})
        return described

    def vector_of(self, facilities: Iterable[Message]) -> NDArray[np.int64]:
        places = {_key(entry): place for place, entry in enumerate(self.description["entries"])}
        levels = np.zeros(len(places), np.int64)
        for store in facilities:
            if _key(store) not in places:
                raise InputError(f"the store at {store['site']!r} is none of the market's entries")
            levels[places[_key(store)]] = store["level"]
        return levels

    def facilities_of(self, plan: ArrayLike) -> list[Message]:
        digits = digits_of_one(plan)
        entries = self.description["entries"]
        if len(digits) != len(entries):
            raise InputError(f"a plan of this market has {len(entries)} entries, but this has {len(digits)}")
        return [{**entry, "level": int(digit)} for entry, digit in zip(entries, digits, strict=True) if digit != "0"]
