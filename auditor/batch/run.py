"""Keeps a backend busy, audits identical files once, and gives the results in the order of the inputs."""

import hashlib
import queue
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from auditor.batch.backend import Backend, Result
from auditor.batch.exhibits import Exhibit
from auditor.batch.store import ReportStore
from auditor.files import MEGABYTE
from auditor.models import Options, Report, Status

# How far the run may go on past a slow file, whose result has to come out first.
_MAX_WAITING = 20_000
_MAX_HELD_BYTES = 512 * MEGABYTE
_WAIT_SECONDS = 0.1


class Outcome(NamedTuple):
    report: Report
    named: bool
    data: bytes | None = None
    copy_of: str | None = None

    @property
    def skipped(self) -> bool:
        """It was found in a folder or zip and is no exposure report."""
        return not self.named and self.report.status == "no-evaluation"


class Run:
    """Iterate over it once. Files whose result is already in `store` are not audited again."""

    def __init__(
        self,
        exhibits: Iterable[Exhibit],
        backend: Backend,
        store: ReportStore,
        options: Options,
        *,
        keep_data: bool = False,
        on_progress: Callable[[int], None] = lambda finished: None,
    ) -> None:
        self._exhibits, self._backend, self._store, self._options = iter(exhibits), backend, store, options
        self._keep_data, self._on_progress = keep_data, on_progress
        self._waiting: deque[tuple[Exhibit, str | None]] = deque()
        self._running: dict[str, int] = {}
        self._finished: queue.SimpleQueue[tuple[str, Result]] = queue.SimpleQueue()
        self._first_names: dict[str, str] = {}
        self._taken = self._held_bytes = 0

    def __iter__(self) -> Iterator[Outcome]:
        while True:
            while not self._finished.empty():
                self._collect()
            took = self.take()
            self._on_progress(self._taken - len(self._running))
            if self._waiting and self._waiting[0][1] not in self._running:
                yield self._outcome(*self._waiting.popleft())
            elif not self._waiting:
                return
            elif not took:
                self._collect()

    def take(self) -> bool:
        """Start on the next file if there is one, and room for it."""
        is_full = (
            len(self._running) >= self._backend.capacity()
            or len(self._waiting) >= _MAX_WAITING
            or self._held_bytes >= _MAX_HELD_BYTES
        )
        if is_full or (exhibit := next(self._exhibits, None)) is None:
            return False
        self._taken += 1
        if exhibit.data is None:
            self._waiting.append((exhibit, None))
            return True
        sha256 = hashlib.sha256(exhibit.data).hexdigest()
        if sha256 not in self._store and sha256 not in self._running:
            self._running[sha256] = len(exhibit.data)
            self._held_bytes += len(exhibit.data)
            self._backend.submit(exhibit.data, exhibit.name, lambda result: self._finished.put((sha256, result)))
        if self._keep_data:
            self._held_bytes += len(exhibit.data)
        self._waiting.append((exhibit if self._keep_data else exhibit._replace(data=None), sha256))
        return True

    def _collect(self) -> None:
        try:
            # On Windows, Ctrl-C does not interrupt a wait without a timeout.
            sha256, result = self._finished.get(timeout=_WAIT_SECONDS)
        except queue.Empty:
            return
        self._store[sha256] = result()
        self._held_bytes -= self._running.pop(sha256)

    def _outcome(self, exhibit: Exhibit, sha256: str | None) -> Outcome:
        name, named, data, problem, passed_over = exhibit
        if sha256 is None:
            status: Status = "unreadable" if problem else "no-evaluation"
            report = Report(file=name, status=status, message=problem or passed_over, options=self._options)
            return Outcome(report, named)
        self._held_bytes -= len(data or b"")
        outcome = Outcome(self._store[sha256].model_copy(update={"file": name}), named, data)
        if outcome.skipped:
            return outcome
        copy_of = self._first_names.get(sha256)
        self._first_names.setdefault(sha256, name)
        return outcome._replace(copy_of=copy_of)
