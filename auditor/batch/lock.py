"""Keeps a second run from writing an output file that one is writing already."""

import contextlib
import getpass
import os
import socket
import time
from collections.abc import Iterator
from pathlib import Path

from filelock import FileLock, Timeout

from auditor.files import TEMPORARY_SUFFIX, RefusedError, remove

_MAX_NAME_BYTES = 200
# Long enough for a holder that has only just taken the lock to say who it is.
_WAIT_SECONDS = 0.2


@contextlib.contextmanager
def locked(path: str) -> Iterator[None]:
    """Raises RefusedError if another run holds the file. The system frees the lock when its process dies."""
    folder, name = os.path.split(os.path.realpath(path))
    stem = os.path.join(folder, "." + os.fsencode(name)[:_MAX_NAME_BYTES].decode(errors="ignore"))
    # The holder signs a file of its own, because Windows lets nobody read a locked one.
    lock, note = FileLock(f"{stem}.lock{TEMPORARY_SUFFIX}"), Path(f"{stem}.holder{TEMPORARY_SUFFIX}")
    try:
        lock.acquire(_WAIT_SECONDS)
    except Timeout:
        raise RefusedError(
            f"{path}: another run of mpe-audit is writing it{_holder(note)}; wait for it, or write somewhere else"
        ) from None
    try:
        with contextlib.suppress(OSError):
            remove(note)
            with note.open("x", encoding="utf-8", errors="replace") as file:
                file.write(_signature())
        yield
    finally:
        # Removed while it is still held: filelock then refuses it to anyone who had opened it before.
        for leftover in (note, lock.lock_file):
            with contextlib.suppress(OSError):
                os.remove(leftover)
        lock.release()


def _signature() -> str:
    try:
        user = f" of {getpass.getuser()}"
    except (KeyError, OSError, ImportError):
        user = ""
    return f"process {os.getpid()}{user} on {socket.gethostname()}, since {time.strftime('%Y-%m-%d %H:%M:%S')}"


def _holder(note: Path) -> str:
    try:
        signature = note.read_text("utf-8", "replace")[:200]
    except OSError:
        return ""
    return f" ({signature})" if signature else ""
