"""The child's side of `isolation`: runs the calls that arrive, pickled, on standard input."""

import contextlib
import faulthandler
import gc
import importlib
import os
import pickle
import queue
import sys
import threading
from typing import Any, BinaryIO

# A call stuck in C code blocks every Python thread. If the parent is gone too, the process ends itself this much late.
_ORPHAN_GRACE_SECONDS = 30
# Reading a page makes many small objects and few cycles, so the default of 700 spends its time on finding nothing.
ALLOCATIONS_PER_COLLECTION = 250_000


def serve(function_name: str) -> None:
    """Answer calls to `module:function` until standard input closes."""
    requests, replies = _take_standard_streams()
    calls: queue.SimpleQueue[tuple[float, bytes, bytes]] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(requests, calls), daemon=True).start()
    # What the imports allocate is kept for good, so collecting among it is wasted.
    gc.disable()
    module, name = function_name.split(":")
    try:
        function = getattr(importlib.import_module(module), name)
    except Exception as error:
        _reply(replies, "failed", _internal(error))
        return
    gc.freeze()
    gc.set_threshold(ALLOCATIONS_PER_COLLECTION)
    gc.enable()
    _reply(replies, "ready", os.getpid())
    while True:
        _answer(replies, function, *calls.get())


def _take_standard_streams() -> tuple[BinaryIO, BinaryIO]:
    """Keep the pipes for the protocol, out of reach of a library that prints or reads."""
    streams = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    null = os.open(os.devnull, os.O_RDWR)
    os.dup2(null, 0)
    os.dup2(null, 1)
    return streams


def _listen(requests: BinaryIO, calls: "queue.SimpleQueue[Any]") -> None:
    """The pipe closes when the parent ends, however it ends, and this process follows."""
    with contextlib.suppress(EOFError, OSError, pickle.UnpicklingError, MemoryError):
        while True:
            calls.put(pickle.load(requests))
    os._exit(0)


def _answer(replies: BinaryIO, function: Any, timeout: float, data: bytes, arguments: bytes) -> None:
    faulthandler.dump_traceback_later(timeout + _ORPHAN_GRACE_SECONDS, exit=True, file=sys.stderr)
    try:
        _reply(replies, "returned", function(data, *pickle.loads(arguments)))
    except MemoryError:
        _reply(replies, "exhausted", "it ran out of memory")
    except Exception as error:
        _reply(replies, "failed", _internal(error))
    faulthandler.cancel_dump_traceback_later()


def _internal(error: Exception) -> str:
    return f"internal error ({type(error).__name__}: {' '.join(str(error).split())[:200]})"


def _reply(replies: BinaryIO, kind: str, value: object) -> None:
    replies.write(pickle.dumps((kind, value), pickle.HIGHEST_PROTOCOL))
    replies.flush()
