"""How far a long run has come."""

import sys
from dataclasses import dataclass

# A run that is over sooner than this needs no line.
_QUIET_SECONDS = 1


@dataclass(frozen=True)
class Progress:
    """Where a run stands. A figure that is not known yet is None."""

    title: str
    seconds: float
    profit: float | None
    bound: float | None
    gap: float | None

    def __str__(self) -> str:
        profit = "" if self.profit is None else f"  best {self.profit:,.2f}"
        bound = "" if self.bound is None else f"  bound {self.bound:,.2f}"
        gap = "" if self.gap is None else f"  gap {self.gap:.3%}"
        return f"{self.title}  {self.seconds:.1f} s{profit}{bound}{gap}"


class ProgressLine:
    """One line on standard error, redrawn in place and erased at the end."""

    def __init__(self) -> None:
        self._width = 0

    @staticmethod
    def is_watched() -> bool:
        """Whether a person sees standard error, in a terminal or a notebook. A log would fill with these lines."""
        return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())

    def draw(self, progress: Progress, waited: float) -> None:
        if waited >= _QUIET_SECONDS:
            self._write(str(progress))

    def erase(self) -> None:
        if self._width > 0:
            self._write("")

    def _write(self, text: str) -> None:
        print(f"\r{text.ljust(self._width)}", end="" if text else "\r", file=sys.stderr, flush=True)
        self._width = len(text)
