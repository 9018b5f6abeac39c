"""Runs a user's heuristic when a comparison or a study asks for it."""

import contextlib
import inspect
import time
import traceback
from collections.abc import Callable, Mapping
from typing import Any

from numpy.typing import ArrayLike

from cohilp._code_hash import hash_code
from cohilp._connection import Connection
from cohilp._entries import Entries
from cohilp._errors import InputError
from cohilp._market import Market, lent
from cohilp._options import spell
from cohilp._plans import digits_of_one
from cohilp._process import Message

Heuristic = Callable[..., ArrayLike | None]
"""A function of a market, a seed and a Reporter. It reports each better plan, or returns its best, or does both."""

_FIXED_PARAMETERS = 3
_HEURISTIC_FAILED = 1


class _TimeIsUp(BaseException):
    """It is no Exception, so that a heuristic's own handlers let it through."""


class Reporter:
    """Call it with each better plan. Past the time limit, that call ends the heuristic."""

    def __init__(self, time_limit: float) -> None:
        self.time_limit = time_limit
        self._plans: list[Message] = []
        self._began = time.perf_counter()

    @property
    def seconds(self) -> float:
        """The time since the run began."""
        return time.perf_counter() - self._began

    @property
    def seconds_left(self) -> float:
        return max(0.0, self.time_limit - self.seconds)

    def __call__(self, plan: ArrayLike) -> None:
        self._plans.append({"seconds": self.seconds, "levels": digits_of_one(plan)})
        if self.seconds_left == 0:
            raise _TimeIsUp


class Field:
    """The heuristics of one comparison or study, and the values that their parameters take."""

    def __init__(self, connection: Connection, heuristics: Mapping[str, Heuristic], vary: Mapping[str, list[Any]]):
        self._connection = connection
        self._heuristics = heuristics
        self._values = {key: {spell(value): value for value in values} for key, values in vary.items()}

    def describe(self) -> list[Message]:
        return [
            {
                "name": name,
                "code": hash_code(heuristic),
                "parameters": list(inspect.signature(heuristic).parameters)[_FIXED_PARAMETERS:],
            }
            for name, heuristic in self._heuristics.items()
        ]

    def run(self, request: Message) -> Message:
        """The result of one run, or its error. A crash is a failed run, and the others go on."""
        market = lent(Entries(self._connection, request["market"]), request["instance"])
        parameters = {key: self._values[key][text] for key, text in request["parameters"].items()}
        _warm_up(market)
        reporter = Reporter(request["timeLimit"])
        try:
            with contextlib.suppress(_TimeIsUp):
                last = self._heuristics[request["name"]](market, request["seed"], reporter, **parameters)
                if last is not None:
                    reporter(last)
        except Exception as error:
            return {"error": {"code": _HEURISTIC_FAILED, "message": _describe(error)}}
        counted = market._tally.count or None
        return {"result": {"plans": reporter._plans, "seconds": reporter.seconds, "plansScored": counted}}


def _warm_up(market: Market) -> None:
    """Has the process compile its code before the clock starts, as it does for its own solvers."""
    with contextlib.suppress(InputError):
        market.score([0] * market.entry_count)
        plan = market.begin()
        for move in plan.moves(swaps=False)[:1]:
            plan.apply(move)
        plan.moves(swaps=False)
        market.score(plan)
    market._tally.count = 0


def _describe(error: Exception) -> str:
    frames = traceback.extract_tb(error.__traceback__)
    place = next(
        (frame for frame in reversed(frames) if frame.name != "run" and "cohilp/_" not in frame.filename), None
    )
    where = "" if place is None else f" (in {place.name}, line {place.lineno})"
    return f"{type(error).__name__}: {error}{where}"
