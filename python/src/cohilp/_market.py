"""A market, and all that can be asked of it."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from cohilp._commands import Command
from cohilp._connection import connect
from cohilp._entries import Entries
from cohilp._errors import warn
from cohilp._frames import Scratch, Table, frame_of, read_written
from cohilp._options import PathLike, is_list, spell, spell_settings
from cohilp._plans import Tally, WorkingPlan, checked_levels, digits_of, digits_of_one, numbers_of
from cohilp._process import Message
from cohilp._results import Answer, Result

Plan = ArrayLike | Result | Table
"""A vector of levels, a result, a frame of facilities, or a plan's file."""

# A batch is sent in parts of about so many digits, so that its size has no limit.
_DIGITS_PER_CALL = 1 << 22


class Market:
    """A market that is read once. Keyword options are those of the command line, as in time_limit=10."""

    name: str

    summary: list[str]
    """How its tables were read."""

    def __init__(self, *, settings: Mapping[str, Any] | None = None, **tables: Table | None) -> None:
        """Makes a market of frames, GeoDataFrames or files, each under the name of its table."""
        scratch = Scratch()
        reading = {"name": "market"}
        for name, table in tables.items():
            reading |= {} if table is None else scratch.settings_of(name, table)
        if all(table is None or isinstance(table, pd.DataFrame) for table in tables.values()):
            reading["decimal"] = "point"
        self._load(scratch.path, reading | spell_settings(settings), scratch)

    def table(self, name: str) -> pd.DataFrame:
        """One of the market's tables, as it was understood. It is empty where the market does without it."""
        table = self._call("table", name=name)
        return pd.DataFrame(table["rows"], columns=table["columns"])

    @property
    def customers(self) -> pd.DataFrame:
        return self.table("customers")

    @property
    def sites(self) -> pd.DataFrame:
        return self.table("sites")

    @property
    def competitors(self) -> pd.DataFrame:
        return self.table("competitors")

    @property
    def levels(self) -> pd.DataFrame:
        return self.table("levels")

    @property
    def entries(self) -> pd.DataFrame:
        """What each place of a plan vector stands for: a site, once for each design and opening year."""
        return frame_of(self._entries.description["entries"], ["site", "design", "opens"])

    @property
    def entry_count(self) -> int:
        """The length of a plan vector. Without designs and phases it is the number of sites."""
        return len(self._entries.description["entries"])

    @property
    def level_count(self) -> int:
        return int(self._entries.description["levels"])

    def score(self, plans: ArrayLike) -> NDArray[np.float64]:
        """The profit of each row at its best sizes, or -inf where it breaks a rule. One vector gives one number."""
        levels = checked_levels(plans, self.level_count)
        profits = np.empty(len(levels))
        step = max(1, _DIGITS_PER_CALL // max(1, self.entry_count))
        for first in range(0, len(levels), step):
            part = slice(first, first + step)
            profits[part] = numbers_of(self._call("score", plans=digits_of(levels[part])))
        self._tally.count += len(profits)
        return profits[0] if np.ndim(plans) == 1 else profits

    def begin(self, plan: ArrayLike | None = None) -> WorkingPlan:
        """Begins at a vector's stores, or else at the smallest plan that is allowed."""
        state = self._call("begin", levels=None if plan is None else digits_of_one(plan))
        return WorkingPlan(self._entries.connection, state, self._tally)

    def solve(self, *, start: Plan | None = None, **options: Any) -> Result:
        """Finds a plan, and proves how good it is. Ctrl-C returns the best plan so far."""
        scratch = Scratch()
        options["start"] = None if start is None else self._file_of(start, scratch)
        return self._result("solve", [], options, scratch)

    def evaluate(self, plan: Plan | None = None, **options: Any) -> Result:
        """Scores a plan in full, or today's stores. It names any rule that the plan breaks."""
        scratch = Scratch()
        return self._result("evaluate", [] if plan is None else [self._file_of(plan, scratch)], options, scratch)

    def what_if(self, plan: Plan | None = None, **changes: Any) -> Result:
        """Scores a plan or today's stores after some changes, such as close="Gela" or open="Noto,level=2"."""
        return self.evaluate(plan, **changes)

    def verify(self, certificate: PathLike, **options: Any) -> Result:
        """Checks a file from solve(certificate=...), without any solver."""
        return self._result("verify", [os.path.abspath(certificate)], options, Scratch())

    def sweep(self, key: str, values: Iterable[Any], **options: Any) -> pd.DataFrame:
        """Solves again for each value of a setting. Each row has the profit, and the level of each site in use."""
        outcome = self._run("sweep", [f"--vary={key}={spell(values, between=',')}"], options)
        scratch = Scratch()
        Answer(self._entries.connection, outcome).save(table := scratch.path / "sweep.csv")
        return read_written(table)

    def calibrate(self, observed: Table, *, attributes: Table | None = None, **options: Any) -> Calibration:
        """Fits the market to a table of visits or of sales."""
        scratch = Scratch()
        if isinstance(observed, pd.DataFrame):
            options["settings"] = {"observed.decimal": "point", **options.get("settings", {})}
        if is_list(options.get("fit")):
            options["fit"] = spell(options["fit"], between=",")
        options["attributes"] = None if attributes is None else scratch.file_of("attributes", attributes)
        with scratch.hidden_in_errors():
            outcome = self._run("calibrate", [scratch.file_of("observed", observed)], options)
        return Calibration(self._entries.connection, outcome)

    def save(self, path: PathLike) -> None:
        """Writes the market as .json, as .xlsx, or as a new folder of tables."""
        self._run("convert", [os.path.abspath(path)], {})

    def __repr__(self) -> str:
        return f"<Market {self.name}>"

    def _load(self, path: PathLike, settings: dict[str, str], scratch: Scratch) -> None:
        connection = connect()
        with scratch.hidden_in_errors():
            loaded = connection.call("load", {"path": os.path.abspath(path), "settings": settings})
        self._bind(Entries(connection, loaded["market"]), loaded["name"])
        self.summary = [scratch.without_path(line) for line in loaded["summary"]]
        for warning in loaded["warnings"]:
            warn(scratch.without_path(warning))

        # A command with further settings reads the tables again.
        self._scratch = scratch

    def _bind(self, entries: Entries, name: str) -> None:
        self.name = name
        self.summary = []
        self._entries = entries
        self._tally = Tally()

    def _call(self, method: str, **parameters: Any) -> Any:
        return self._entries.connection.call(method, {"market": self._entries.handle, **parameters})

    def _run(self, command: str, arguments: list[str], options: Mapping[str, Any]) -> Message:
        return Command(self._entries.connection, command, [self._entries.handle, *arguments], options).run(keep=True)

    def _result(self, command: str, arguments: list[str], options: Mapping[str, Any], scratch: Scratch) -> Result:
        with scratch.hidden_in_errors():
            return Result(self._entries.connection, self._run(command, arguments, options), self._entries)

    def _file_of(self, plan: Plan, scratch: Scratch) -> str:
        if isinstance(plan, pd.DataFrame | str | os.PathLike):
            return scratch.file_of("plan", plan)
        document = plan.document if isinstance(plan, Result) else {"facilities": self._entries.facilities_of(plan)}
        path = scratch.path / "plan.json"
        path.write_text(json.dumps(document), "utf-8")
        return str(path)


class Calibration(Answer):
    """A fit, with its errors. `save` writes the fitted market, or for .html the report."""

    @property
    def parameters(self) -> pd.DataFrame:
        """A row for each estimate, under its key."""
        estimates = self.document["parameters"]
        return frame_of(estimates.values()).set_axis(list(estimates))

    @property
    def stores(self) -> pd.DataFrame:
        return self.table("stores")

    @property
    def back_test(self) -> pd.DataFrame:
        """Each of our stores, predicted by a fit that did not see its sales."""
        return frame_of(self.document.get("backTest") or [], ["store", "observed", "predicted", "naive"])

    @cached_property
    def market(self) -> Market:
        """The market with the fitted values."""
        scratch = Scratch()
        with scratch.hidden_in_errors():
            self.save(scratch.path / "fitted.json")
        return _read(scratch.path / "fitted.json", None, scratch)


def read(path: PathLike, settings: Mapping[str, Any] | None = None) -> Market:
    """Reads a JSON file, or a folder, workbook, GeoPackage or zip of tables. The settings override its own."""
    return _read(path, settings, Scratch())


def generate(**options: Any) -> Market:
    """Invents a market, as `cohilp generate` does with options such as customers=30 and seed=4."""
    scratch = Scratch()
    path = scratch.path / "generated.json"
    Command(connect(), "generate", [], {**options, "output": path}).run()
    return _read(path, None, scratch)


def lent(entries: Entries, name: str) -> Market:
    """A market that the process holds already, for one run of a heuristic."""
    market = Market.__new__(Market)
    market._bind(entries, name)
    return market


def _read(path: PathLike, settings: Mapping[str, Any] | None, scratch: Scratch) -> Market:
    market = Market.__new__(Market)
    market._load(path, spell_settings(settings), scratch)
    return market
