"""Runs a function on a file's bytes in a child process, so that a hang, a crash or a memory grab ends only the child.

A child is always a fresh interpreter, never a fork: it behaves alike on every system, and may be started from any
thread and from a Dask worker, whose daemonic processes `multiprocessing` allows no children.
"""

import contextlib
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from typing import IO, Any, NamedTuple

from auditor.files import MEGABYTE

# Enough for OCR of the longest scan that is accepted, on a slow machine.
DEFAULT_TIMEOUT_SECONDS = 1800.0
MAX_MEMORY_BYTES = 4096 * MEGABYTE

_START = "import sys; sys.path[:] = sys.argv[2:]; from auditor.batch.worker import serve; serve(sys.argv[1])"
_START_SECONDS = 120.0
_TICK_SECONDS = 0.1
# Most files are done by then, and their run is spared the import of psutil.
_UNWATCHED_MEMORY_SECONDS = 0.5
# A child is replaced now and then, so that what the parsers leak cannot add up over a long run.
_CALLS_PER_CHILD = 1000


class Job(NamedTuple):
    """What a child runs, as `module:function`, and how far it may go on one file."""

    function: str
    timeout: float = DEFAULT_TIMEOUT_SECONDS
    memory: int = MAX_MEMORY_BYTES


class CallError(Exception):
    """The call gave no result. The message is one line that names the cause."""


class _DiedError(CallError):
    """The child crashed or ran out of memory, which an earlier file may have brought about."""


class Sandbox:
    """Child processes for one job: as many as there are calls at a time. Any thread may call."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self._lock = threading.Lock()
        self._children: set[_Child] = set()
        self._idle: list[_Child] = []
        self._closed = False

    def __enter__(self) -> "Sandbox":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def warm_up(self) -> None:
        """Start a child now, so that it loads the engine while the caller gets ready."""
        with contextlib.suppress(CallError):
            self._idle.append(self._start())

    def call(self, data: bytes, *arguments: object) -> Any:
        """The function's result for these arguments. Raises CallError."""
        with self._lock:
            child = self._idle.pop() if self._idle else None
        if child:
            used = child.calls > 0
            try:
                return self._call(child, data, arguments)
            except _DiedError:
                if not used:
                    raise
        return self._call(self._start(), data, arguments)

    def close(self) -> None:
        """End every child at once. Calls in progress raise CallError."""
        with self._lock:
            self._closed = True
            children, idle, self._idle = list(self._children), self._idle, []
        for child in children:
            child.kill()
        for child in children:
            child.process.wait()
        for child in idle:
            child.close()

    def _start(self) -> "_Child":
        with self._lock:
            if self._closed:
                raise CallError("the run was stopped")
            try:
                child = _Child(self.job.function)
            except OSError as error:
                raise CallError(f"no process could be started for it ({error.strerror})") from error
            self._children.add(child)
        return child

    def _call(self, child: "_Child", data: bytes, arguments: tuple[object, ...]) -> Any:
        try:
            result = child.call(self.job, data, arguments)
        except CallError:
            self._release(child, keep=False)
            raise
        self._release(child, keep=child.calls < _CALLS_PER_CHILD and not child.stopped_for)
        return result

    def _release(self, child: "_Child", keep: bool) -> None:
        with self._lock:
            if keep and not self._closed:
                self._idle.append(child)
                return
        child.close()
        with self._lock:
            self._children.discard(child)


class _Child:
    def __init__(self, function: str) -> None:
        self.calls = 0
        self.stopped_for: CallError | None = None
        # Known once the child is ready. On Windows, a virtual environment's python.exe only launches the real one.
        self._pid: int | None = None
        # A group of its own keeps Ctrl-C from the child, and lets its own children be ended with it.
        # -P keeps the current folder, which may be the audited one, off the import path.
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-c", _START, function, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        _widen(self.process.stdin)

    def call(self, job: Job, data: bytes, arguments: tuple[object, ...]) -> Any:
        self.calls += 1
        finished = threading.Event()
        watchdog = threading.Thread(target=self._watch, args=(job, finished), daemon=True)
        watchdog.start()
        try:
            kind, value = self._exchange(job, data, arguments)
        except (OSError, EOFError, pickle.UnpicklingError):
            code = self.process.wait()
            raise self.stopped_for or _DiedError(_cause_of_death(code)) from None
        finally:
            finished.set()
            watchdog.join()
        if kind != "returned":
            raise (_DiedError if kind == "exhausted" else CallError)(value)
        return value

    def kill(self) -> None:
        if self.process.returncode is None:
            with contextlib.suppress(OSError):
                if sys.platform == "win32":
                    self.process.kill()
                else:
                    os.killpg(self.process.pid, signal.SIGKILL)

    def close(self) -> None:
        self.kill()
        # Leaving a Popen closes its pipes and reaps it.
        with contextlib.suppress(OSError), self.process:
            pass

    def _exchange(self, job: Job, data: bytes, arguments: tuple[object, ...]) -> tuple[str, Any]:
        requests, replies = self.process.stdin, self.process.stdout
        assert requests and replies
        # The arguments stay packed until the child has imported their classes. A child that failed to start has
        # closed its end, but its reply says why.
        with contextlib.suppress(OSError):
            pickle.dump((job.timeout, data, pickle.dumps(arguments)), requests, pickle.HIGHEST_PROTOCOL)
            requests.flush()
        kind, value = pickle.load(replies)
        if kind == "ready":
            self._pid = value
            kind, value = pickle.load(replies)
        return kind, value

    def _watch(self, job: Job, finished: threading.Event) -> None:
        """Kill the child when it passes a limit, which ends the caller's wait."""
        starting = running = 0.0
        last = time.monotonic()
        while not self.stopped_for and not finished.wait(min(_TICK_SECONDS, job.timeout)):
            now = time.monotonic()
            # A longer step means that this process was suspended, which is not the file's fault.
            step, last = min(now - last, 1.0), now
            if self._pid is None:
                starting += step
            else:
                running += step
            self.stopped_for = self._passed_limit(job, starting, running)
        if self.stopped_for:
            self.kill()

    def _passed_limit(self, job: Job, starting: float, running: float) -> CallError | None:
        if starting > _START_SECONDS:
            return CallError(f"its process did not start in {_START_SECONDS:g} s")
        if running > job.timeout:
            return CallError(f"it timed out after {job.timeout:g} s (--timeout allows more)")
        if self._pid and running > _UNWATCHED_MEMORY_SECONDS and _resident_bytes(self._pid) > job.memory:
            return _DiedError(f"it went over the memory limit of {job.memory // MEGABYTE} MB")
        return None


def _widen(pipe: IO[bytes] | None) -> None:
    """Otherwise the two processes wake each other for every 64 kB of a file. The system may refuse."""
    if sys.platform == "linux" and pipe:
        import fcntl

        with contextlib.suppress(OSError):
            fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, MEGABYTE)


def _resident_bytes(pid: int) -> int:
    import psutil

    try:
        return psutil.Process(pid).memory_info().rss
    except psutil.Error:
        return 0


def _cause_of_death(code: int) -> str:
    name = {member.value: member.name for member in signal.Signals}.get(-code)
    if name == "SIGKILL":
        return "its process was killed, probably for lack of memory"
    return f"it crashed its process ({name or f'exit code {code}'})"
