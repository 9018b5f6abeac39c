"""Heuristics beside proved optima: at once in a comparison, or stored run by run in a study."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from cohilp._commands import Command
from cohilp._connection import connect
from cohilp._errors import CohilpError, InputError, warn
from cohilp._frames import Scratch, read_written
from cohilp._heuristics import Field, Heuristic
from cohilp._market import Market
from cohilp._options import PathLike, is_list, spell
from cohilp._results import Answer

Markets = Market | PathLike | Iterable[Market | PathLike]
Heuristics = Heuristic | Iterable[Heuristic] | Mapping[str, Heuristic]
Vary = Mapping[str, Iterable[Any]]

_TEXT_COLUMNS = ("instance", "solver", "facilities_per_level", "attractiveness", "plan", "note", "version")


def compare(markets: Markets, heuristics: Heuristics = (), *, vary: Vary | None = None, **options: Any) -> pd.DataFrame:
    """Runs heuristics beside an exact solver, and returns a row for each run. solvers=["sarad"] adds one of ours."""
    listed = _listed(markets)
    command = _command("compare", _arguments(listed), heuristics, vary, options)
    scratch = Scratch()
    Answer(command.connection, command.run(keep=True)).save(table := scratch.path / "runs.csv")
    runs = read_written(table, _TEXT_COLUMNS)
    failures = runs[runs["status"] == "failed"].drop_duplicates(["solver", "note"])
    for failure in failures.to_dict("records"):
        warn(f"{failure['instance']}, {failure['solver']}, seed {failure['seed']}: {failure['note']}")
    return runs


class Study:
    """A folder of runs. It can be stopped, continued and extended, from Python or from the command line."""

    def __init__(self, folder: PathLike) -> None:
        self.folder = Path(folder).absolute()

    def run(self, markets: Markets, heuristics: Heuristics = (), *, vary: Vary | None = None, **options: Any) -> int:
        """Does the runs that are missing, and returns how many. Ctrl-C loses only the run under way."""
        listed = _listed(markets)
        arguments = [str(self.folder), "--instances", *_arguments(listed)]
        outcome = _command("study.run", arguments, heuristics, vary, options).run()
        if outcome["interrupted"]:
            raise KeyboardInterrupt
        return int(outcome["document"]["added"])

    def report(self, **options: Any) -> pd.DataFrame:
        """Writes the tables, the figures and report.html into the folder, and returns a row for each run."""
        Command(connect(), "study.report", [str(self.folder)], options).run()
        return read_written(self.folder / "runs.csv", _TEXT_COLUMNS)


def _listed(markets: Markets) -> list[Market | PathLike]:
    # The caller holds this list during its command, since a market that nothing refers to is released.
    return [markets] if isinstance(markets, Market | str | os.PathLike) else list(markets)


def _arguments(markets: list[Market | PathLike]) -> list[str]:
    loaded = [market for market in markets if isinstance(market, Market)]
    if any(market._entries.connection is not connect() for market in loaded):
        raise CohilpError("a market belongs to another process, or to one that has ended; read it again")
    return [market._entries.handle if isinstance(market, Market) else os.path.abspath(market) for market in markets]


def _named(heuristics: Heuristics) -> Mapping[str, Heuristic]:
    if isinstance(heuristics, Mapping):
        return heuristics
    functions = [heuristics] if callable(heuristics) else list(heuristics)
    named = {getattr(function, "__name__", ""): function for function in functions}
    if len(named) < len(functions) or not all(name.isidentifier() and callable(named[name]) for name in named):
        raise InputError('each heuristic must be a function with a name of its own; or give them as {"name": function}')
    return named


def _command(
    name: str, arguments: list[str], heuristics: Heuristics, vary: Vary | None, options: Mapping[str, Any]
) -> Command:
    connection = connect()
    values = {key: list(each) if is_list(each) else [each] for key, each in (vary or {}).items()}
    if commas := [key for key, each in values.items() if any("," in spell(value) for value in each)]:
        raise InputError(f"vary: a value of {commas[0]!r} has a comma, which would part it in two")
    grid = [f"--vary={key}={spell(each, between=',')}" for key, each in values.items()]
    field = Field(connection, _named(heuristics), values)
    return Command(connection, name, [*arguments, *grid], options, field.describe(), field.run)
