"""A progress bar on standard error, if that is a terminal."""

import sys
import time
from typing import TYPE_CHECKING

from auditor.batch.inputs import Inputs

if TYPE_CHECKING:
    from rich.progress import Progress

# A run that is over by then shows no bar, and does not pay for loading one.
_DELAY_SECONDS = 0.5
_REDRAW_SECONDS = 0.1


class ProgressBar:
    def __init__(self, inputs: Inputs) -> None:
        self._inputs = inputs
        self._bar: Progress | None = None
        self._total = 0
        is_terminal = sys.stderr is not None and sys.stderr.isatty()
        self._next_draw = time.monotonic() + _DELAY_SECONDS if is_terminal else float("inf")

    def add_zip(self, members: int) -> None:
        """One file has turned out to be this many."""
        self._total += members - 1

    def show(self, finished: int) -> None:
        if time.monotonic() < self._next_draw:
            return
        if self._bar is None:
            self._total += sum(1 for _ in self._inputs)
            self._bar = _make_bar()
        self._bar.update(self._bar.task_ids[0], completed=finished, total=max(self._total, finished))
        self._bar.start()
        self._bar.refresh()
        self._next_draw = time.monotonic() + _REDRAW_SECONDS

    def hide(self) -> None:
        """Clear the line for other output. The next `show` draws the bar again."""
        if self._bar is not None and self._bar.live.is_started:
            self._bar.stop()
            self._next_draw = 0.0


def _make_bar() -> "Progress":
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    from auditor.output.terminal import make_console

    console = make_console(sys.stderr)
    bar = Progress(
        *("Auditing", BarColumn(30), MofNCompleteColumn(), "files,", TimeRemainingColumn(), "left"),
        console=console,
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
        disable=not console.is_interactive,
    )
    bar.add_task("")
    return bar
