"""JSON-RPC with the process: requests, their answers, and what the process sends on the way."""

import itertools
import os
import threading
import weakref
from collections import deque
from collections.abc import Callable
from typing import Any

from cohilp._errors import CohilpError, InputError
from cohilp._process import Message, Process

_VERSION = 1
_BAD_INPUT = 2
_CANCELLED = -32800


class Connection:
    """Calls may nest, as when a heuristic scores plans during a comparison, and may come from several threads."""

    def __init__(self) -> None:
        self.process = Process()
        self.listeners: dict[str, Callable[[Message], None]] = {}
        self._numbers = itertools.count(1)
        self._answers: dict[int, Message | None] = {}
        self._reading = threading.Lock()
        self._released: deque[str] = deque()
        version = self.call("version", {})["version"]
        if version != _VERSION:
            raise CohilpError(f"the executable speaks version {version} of cohilp-rpc, and this package {_VERSION}")

    def call(self, method: str, parameters: Message, *, outlasts_ctrl_c: bool = False) -> Any:
        """Ctrl-C cancels the call. One that outlasts it still returns what it has, unless a second one comes."""
        while self._released:
            self.process.send({"method": "release", "params": {"handles": [self._released.popleft()]}})

        number = next(self._numbers)
        self._answers[number] = None
        try:
            self.process.send({"id": number, "method": method, "params": parameters})
            try:
                answer = self._wait(number)
            except BaseException as cause:
                self.process.send({"method": "$/cancelRequest", "params": {"id": number}})
                if not (outlasts_ctrl_c and isinstance(cause, KeyboardInterrupt)):
                    raise
                answer = self._wait(number)
        finally:
            del self._answers[number]

        if "error" not in answer:
            return answer["result"]
        code, text = answer["error"]["code"], answer["error"]["message"]
        if code == _CANCELLED:
            raise KeyboardInterrupt
        raise InputError(text) if code == _BAD_INPUT else CohilpError(text)

    def release_with(self, owner: object, handle: str) -> None:
        """The collector may run in the middle of a message, so the handle is released with the next call."""
        weakref.finalize(owner, self._released.append, handle)

    def _wait(self, number: int) -> Message:
        while True:
            with self._reading:
                if answer := self._answers[number]:
                    return answer
                message = self.process.receive()
                if "method" not in message and message["id"] in self._answers:
                    self._answers[message["id"]] = message

            # The lock is free here, since a listener may make calls of its own.
            if "method" in message and (listener := self.listeners.get(message["params"]["tag"])):
                listener(message)


_current: Connection | None = None
_starting = threading.Lock()


def connect() -> Connection:
    """The connection that all markets share. It is made when it is first needed."""
    global _current
    with _starting:
        if _current is None or not _current.process.is_alive:
            _current = Connection()
        return _current


def _leave_to_parent() -> None:
    if _current is not None:
        _current.process.disown()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_leave_to_parent)
