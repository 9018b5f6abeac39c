"""What a command answered."""

import html
import os
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cohilp._connection import Connection
from cohilp._entries import Entries
from cohilp._errors import InputError
from cohilp._frames import Scratch, frame_of
from cohilp._options import PathLike
from cohilp._process import Message


class Answer:
    """The process keeps the whole answer for as long as this object lives, so that it can still be saved."""

    def __init__(self, connection: Connection, outcome: Message) -> None:
        self.document: dict[str, Any] = outcome["document"]
        """All of the answer, as --json prints it."""
        self.interrupted: bool = outcome["interrupted"]
        self._connection = connection
        self._handle = outcome["answer"]
        if self._handle is not None:
            connection.release_with(self, self._handle)

    def table(self, key: str) -> pd.DataFrame:
        """Any list of the document as a frame, such as "alternatives", "years" or "regrets"."""
        lists = {name.lower(): rows for name, rows in self.document.items() if isinstance(rows, list)}
        if (rows := lists.get(key.replace("_", "").lower())) is None:
            raise InputError(f"this answer has no table {key!r}; it has {', '.join(lists)}")
        return frame_of(rows)

    def save(self, path: PathLike) -> None:
        """Writes the report for .html, and else what --output would."""
        if self._handle is None:
            raise InputError("this answer has no file of its own; its document holds all of it")
        self._connection.call("write", {"answer": self._handle, "path": os.path.abspath(path)})

    def _repr_html_(self) -> str | None:
        if self._handle is None:
            return None
        scratch = Scratch()
        self.save(page := scratch.path / "report.html")

        # The frame keeps the report's scripts and styles apart from the notebook's.
        frame = 'sandbox="allow-scripts" style="width: 100%; height: 1100px; border: 0"'
        return f'<iframe title="Report" {frame} srcdoc="{html.escape(page.read_text("utf-8"))}"></iframe>'


class Result(Answer):
    """A plan with its score, and what is proved of it. A figure that is not known is None."""

    def __init__(self, connection: Connection, outcome: Message, entries: Entries) -> None:
        super().__init__(connection, outcome)
        self.status: str = self.document["status"]
        self.profit: float | None = self.document["profit"]
        self.bound: float | None = self.document["bound"]
        self.gap: float | None = self.document["gap"]
        self.seconds: float = self.document["seconds"]
        self._entries = entries

    @cached_property
    def facilities(self) -> pd.DataFrame:
        """A row for each store that stands after the plan."""
        return frame_of(self.document.get("facilities") or [], ["site", "level", "attractiveness"])

    @cached_property
    def customers(self) -> pd.DataFrame:
        """A row for each customer and service, with our share and the stores that take the most."""
        rows = (
            {"customer": customer["id"], "service": service, **choice}
            for customer in self.document.get("customers") or []
            for service, choice in enumerate(customer["services"], start=1)
        )
        return frame_of(rows, ["customer", "service", "share"])

    @property
    def plan(self) -> NDArray[np.int64]:
        """The plan as a vector, which `Market.score` and `Market.begin` take."""
        if self.profit is None:
            raise InputError(f"this result is {self.status}, and holds no plan")
        return self._entries.vector_of(self.document["facilities"])

    def __repr__(self) -> str:
        profit = "" if self.profit is None else f", profit {self.profit:,.2f}, {len(self.facilities)} stores"
        gap = "" if self.gap is None else f", gap {self.gap:.4%}"
        return f"<Result for {self.document['instance']}: {self.status}{profit}{gap}>"
