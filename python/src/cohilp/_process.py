"""The process of `cohilp rpc`, as a source and a sink of JSON messages."""

import atexit
import json
import os
import shutil
import subprocess
import sys
import threading
from pathlib import Path
from typing import Any

from cohilp._errors import CohilpError

Message = dict[str, Any]

_PIECE_BYTES = 1 << 16
_SECONDS_TO_END = 5


def find_executable() -> str:
    """The variable COHILP comes first, then the executable that the wheel carries, and then the PATH."""
    if named := os.environ.get("COHILP"):
        found = shutil.which(named)
        if found is None:
            raise CohilpError(f"the variable COHILP is {named!r}, but there is no such program")
        return found

    found = shutil.which("cohilp", path=Path(__file__).parent / "bin") or shutil.which("cohilp")
    if found is None:
        raise CohilpError(
            "the cohilp executable was not found. Install the wheel that carries it, "
            "or put it on the PATH, or name it in the variable COHILP"
        )
    return found


class Process:
    """Ctrl-C may strike in the middle of a line, so both directions keep their place across it."""

    def __init__(self) -> None:
        # In a group of its own it gets no Ctrl-C from the terminal, and so can be asked for its best plan.
        apart: dict[str, Any] = {"start_new_session": True}
        if sys.platform == "win32":
            apart = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
        pipe = subprocess.PIPE
        self._child = subprocess.Popen([find_executable(), "rpc"], stdin=pipe, stdout=pipe, bufsize=0, **apart)
        assert self._child.stdin is not None
        assert self._child.stdout is not None
        self._input = self._child.stdin
        self._output = self._child.stdout
        self._unread = bytearray()
        self._writing = threading.Lock()
        self._line_was_cut = False
        atexit.register(self.close)

    @property
    def is_alive(self) -> bool:
        return not self._input.closed and self._child.poll() is None

    def send(self, message: Message) -> None:
        line = json.dumps({"jsonrpc": "2.0", **message}).encode() + b"\n"
        with self._writing:
            rest = memoryview(b"\n" + line if self._line_was_cut else line)
            self._line_was_cut = True
            try:
                while rest:
                    rest = rest[self._input.write(rest) :]
            except (OSError, ValueError):
                raise self._ended() from None
            self._line_was_cut = False

    def receive(self) -> Message:
        searched = 0
        while (end := self._unread.find(b"\n", searched)) < 0:
            searched = len(self._unread)
            self._unread += self._output.read(_PIECE_BYTES)
            if len(self._unread) == searched:
                raise self._ended()
        line = self._unread[:end]
        del self._unread[: end + 1]
        message: Message = json.loads(line)
        return message

    def close(self) -> None:
        self.disown()
        try:
            self._child.wait(_SECONDS_TO_END)
        except subprocess.TimeoutExpired:
            self._child.kill()

    def disown(self) -> None:
        """Lets go of the pipes. A forked child must, or it would read its parent's answers."""
        atexit.unregister(self.close)
        self._input.close()
        self._output.close()

    def _ended(self) -> CohilpError:
        if self._input.closed:
            return CohilpError("this market belongs to another process; read it again in this one")
        code = self._child.wait()
        return CohilpError(f"the cohilp process has ended, with exit code {code}; read the market again")
