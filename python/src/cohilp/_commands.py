"""Runs a command of the command line in the process, so that each option and message exists only once."""

import itertools
import logging
import os
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from cohilp._connection import Connection
from cohilp._errors import warn
from cohilp._options import spell_options
from cohilp._process import Message
from cohilp._progress import Progress, ProgressLine

_log = logging.getLogger("cohilp")
_tags = itertools.count(1)


@dataclass
class Command:
    """One call, with whatever the process may tell or ask during it."""

    connection: Connection
    name: str
    arguments: Sequence[str]
    options: Mapping[str, Any]
    heuristics: Sequence[Message] = ()
    run_heuristic: Callable[[Message], Message] | None = None
    _line: ProgressLine = field(default_factory=ProgressLine)
    _began: float = field(default_factory=time.monotonic)

    def run(self, *, keep: bool = False) -> Message:
        """Returns the `document`, whether it was `interrupted`, and if asked a handle to the `answer`."""
        options = {name: value for name, value in self.options.items() if name != "progress"}
        tag = str(next(_tags))
        parameters = {
            "arguments": [*self.arguments, *spell_options(options)],
            "heuristics": self.heuristics,
            "tag": tag,
            "keep": keep,
        }
        self.connection.call("directory", {"path": os.getcwd()})

        # Inside a heuristic, Ctrl-C is meant for the whole comparison.
        is_outermost = not self.connection.listeners
        self.connection.listeners[tag] = self._listen
        try:
            outcome: Message = self.connection.call(self.name, parameters, outlasts_ctrl_c=is_outermost)
        finally:
            del self.connection.listeners[tag]
            self._line.erase()
        if outcome["interrupted"]:
            warn(f"{self.name.replace('.', ' ')} was interrupted, so this is what it had found so far")
        return outcome

    def _listen(self, message: Message) -> None:
        content = {key: value for key, value in message["params"].items() if key != "tag"}
        match message["method"]:
            case "progress":
                self._show(Progress(**content))
            case "warning":
                warn(content["text"])
            case "log":
                _log.info(content["text"])
            case "heuristic" if self.run_heuristic is not None:
                self.connection.process.send({"id": message["id"], **self.run_heuristic(content)})

    def _show(self, progress: Progress) -> None:
        wanted = self.options.get("progress")
        if callable(wanted):
            wanted(progress)
        elif wanted or (wanted is None and self._line.is_watched()):
            self._line.draw(progress, time.monotonic() - self._began)
