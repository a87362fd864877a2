"""Audits files on a Dask cluster. Their bytes travel with the tasks, so no file system is shared."""

import contextlib
import functools
import logging
import time
import warnings
from collections.abc import Callable, Iterator
from typing import Any

from auditor.batch.backend import Result, audit_isolated, unreadable
from auditor.batch.isolation import Job, Sandbox
from auditor.files import RefusedError, cause_of
from auditor.models import Options, Report
from auditor.version import __version__

_CONNECT_SECONDS = 10
_WORKER_WAIT_SECONDS = 60
_RECOUNT_SECONDS = 5


class ClusterBackend:
    """Raises RefusedError when the cluster cannot be used or is lost."""

    def __init__(self, address: str, job: Job, options: Options) -> None:
        try:
            import distributed
        except ImportError:
            raise RefusedError('--cluster needs Dask: in the project\'s folder, run pip install ".[cluster]"') from None
        # Every failure is put in one line here; Dask would add pages of its own.
        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
        warnings.filterwarnings("ignore", "Sending large graph")
        self._address, self._job, self._options = address, job, options
        self._killed_worker = distributed.KilledWorker
        # Dask cancels a task as soon as nothing refers to its future.
        self._futures: set[Any] = set()
        self._threads, self._counted_at, self._staffed_at = 0, -float("inf"), time.monotonic()
        connect: Callable[..., Any] = distributed.Client
        with self._explained("cannot connect"):
            self._client = connect(address, timeout=_CONNECT_SECONDS, set_as_default=False)

    def capacity(self) -> int:
        now = time.monotonic()
        if now - self._counted_at > _RECOUNT_SECONDS:
            with self._explained("the connection was lost"):
                self._threads, self._counted_at = sum(self._client.nthreads().values()), now
            if self._threads:
                self._staffed_at = now
            elif now - self._staffed_at > _WORKER_WAIT_SECONDS:
                raise RefusedError(f"cluster {self._address}: it has had no worker for {_WORKER_WAIT_SECONDS} s")
        return 3 * self._threads + 2

    def submit(self, data: bytes, name: str, done: Callable[[Result], None]) -> None:
        # Bound in a partial, because Dask looks for its own keys and tasks in plain arguments.
        task = functools.partial(audit_on_worker, __version__, self._job, data, name, self._options)
        with self._explained("the connection was lost"):
            future = self._client.submit(task, pure=False)
        self._futures.add(future)
        future.add_done_callback(lambda future: done(lambda: self._result(future, data, name)))

    def close(self) -> None:
        with contextlib.suppress(Exception):
            self._client.close(timeout=1)

    def _result(self, future: Any, data: bytes, name: str) -> Report:
        self._futures.discard(future)
        with self._explained(f"no result for {name}"):
            try:
                report: Report = future.result()
            except self._killed_worker:
                return unreadable(data, name, self._options, "every cluster worker that took it up died")
        return report

    @contextlib.contextmanager
    def _explained(self, what: str) -> Iterator[None]:
        from concurrent.futures import CancelledError

        try:
            yield
        except CancelledError as error:
            raise RefusedError(f"cluster {self._address}: the connection was lost") from error
        except Exception as error:
            raise RefusedError(f"cluster {self._address}: {what}: {cause_of(error)}") from error


def audit_on_worker(version: str, job: Job, data: bytes, name: str, options: Options) -> Report:
    """The task. A Dask worker keeps the file in a child process too, so limits and results equal a local run's."""
    if version != __version__:
        raise RefusedError(f"a worker has mpe-audit {__version__}, and this machine has {version}")
    return audit_isolated(_sandbox(job), data, name, options)


@functools.cache
def _sandbox(job: Job) -> Sandbox:
    """Its children serve later tasks too, and end with the Dask worker."""
    return Sandbox(job)
