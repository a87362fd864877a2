"""Where files are audited: the interface, and the cores of this machine."""

import hashlib
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Protocol

from auditor.batch.isolation import CallError, Sandbox
from auditor.models import Options, Report

# Gives a finished file's report, or raises what has to end the run.
Result = Callable[[], Report]


class Backend(Protocol):
    def capacity(self) -> int:
        """How many files to have submitted at a time, so that no core waits."""

    def submit(self, data: bytes, name: str, done: Callable[[Result], None]) -> None:
        """Start an audit. `done` is called once, from any thread."""

    def close(self) -> None:
        """Drop what is unfinished, without waiting for it."""


def audit_isolated(sandbox: Sandbox, data: bytes, name: str, options: Options) -> Report:
    try:
        report: Report = sandbox.call(data, name, options)
    except CallError as error:
        return unreadable(data, name, options, str(error))
    return report


def unreadable(data: bytes, name: str, options: Options, cause: str) -> Report:
    sha256 = hashlib.sha256(data).hexdigest()
    return Report(file=name, status="unreadable", message=cause, sha256=sha256, options=options)


class LocalBackend:
    """A thread for each job, which only waits for its child process."""

    def __init__(self, sandbox: Sandbox, options: Options, jobs: int) -> None:
        self._sandbox, self._options, self._jobs = sandbox, options, jobs
        self._threads = ThreadPoolExecutor(jobs)

    def capacity(self) -> int:
        return 2 * self._jobs + 2

    def submit(self, data: bytes, name: str, done: Callable[[Result], None]) -> None:
        future = self._threads.submit(audit_isolated, self._sandbox, data, name, self._options)
        future.add_done_callback(lambda future: done(future.result))

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        self._sandbox.close()
