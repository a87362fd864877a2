"""Reading a file that may be missing, special or too large, and replacing one whole or not at all."""

import contextlib
import os
import stat
import sys
from collections.abc import Iterator
from typing import BinaryIO

MEGABYTE = 1024 * 1024
MAX_FILE_BYTES = 500 * MEGABYTE
STANDARD_INPUT = "-"
TEMPORARY_SUFFIX = ".mpe-audit-tmp"


class RefusedError(ValueError):
    """What was asked for is not done. The message is one line for the user that names the cause."""


def open_file(path: str | os.PathLike[str]) -> BinaryIO:
    """Open a regular file. Anything else is refused first, because opening a pipe or a device can block."""
    mode = os.stat(path).st_mode
    if stat.S_ISDIR(mode):
        raise RefusedError("it is a folder, not a file")
    if not stat.S_ISREG(mode):
        raise RefusedError("it is a device, pipe or socket, not a file (give - to read standard input)")
    return open(path, "rb")


def check_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise RefusedError(f"the file is over the size limit of {MAX_FILE_BYTES // MEGABYTE} MB")


def _read_stream(stream: BinaryIO) -> bytes:
    """Read to the end, giving up as soon as the size limit is passed."""
    chunks = []
    size = 0
    while chunk := stream.read(MEGABYTE):
        size += len(chunk)
        check_size(size)
        chunks.append(chunk)
    return b"".join(chunks)


def read_file(path: str | os.PathLike[str]) -> bytes:
    with open_file(path) as file:
        check_size(os.fstat(file.fileno()).st_size)
        return file.read()


def read_input(name: str) -> bytes:
    """A file's content, or standard input's for `-`. Raises RefusedError with the cause, without the file's name."""
    try:
        if name != STANDARD_INPUT:
            return read_file(name)
        if sys.stdin is None:
            raise RefusedError("standard input is closed")
        return _read_stream(sys.stdin.buffer)
    except OSError as error:
        raise RefusedError(cause_of(error)) from error


@contextlib.contextmanager
def replacing(path: str) -> Iterator[BinaryIO]:
    """A file that takes the place of `path`, or of what it links to, only once it is complete."""
    target = os.path.realpath(path)
    temporary = os.path.join(os.path.dirname(target), f".{os.urandom(6).hex()}{TEMPORARY_SUFFIX}")
    try:
        with open(temporary, "xb") as file:
            with contextlib.suppress(OSError):
                os.chmod(temporary, stat.S_IMODE(os.stat(target).st_mode))
            yield file
            file.flush()
            os.fsync(file.fileno())
        os.replace(temporary, target)
    finally:
        with contextlib.suppress(OSError):
            os.remove(temporary)


def remove(path: str | os.PathLike[str]) -> None:
    with contextlib.suppress(FileNotFoundError):
        os.remove(path)


def cause_of(error: BaseException) -> str:
    """Why something could not be read or written, as one line without the file's name."""
    if isinstance(error, FileNotFoundError):
        return "no such file or folder"
    if isinstance(error, MemoryError):
        return "it ran out of memory"
    if isinstance(error, OSError) and error.strerror:
        return error.strerror[0].lower() + error.strerror[1:]
    return " ".join(str(error).split()) or type(error).__name__


def printable_name(path: str | os.PathLike[str]) -> str:
    """A file name as valid Unicode: a byte that is not UTF-8 is written like `\\xe9`."""
    name = os.fspath(path)
    try:
        return name.encode("utf-8", "surrogateescape").decode("utf-8", "backslashreplace")
    except UnicodeEncodeError:
        return name.encode("utf-8", "backslashreplace").decode("utf-8")


def read_named(path: str) -> bytes:
    """Raises RefusedError with the file's name and the cause."""
    try:
        return read_input(path)
    except RefusedError as error:
        raise RefusedError(f"{printable_name(path)}: {error}") from error
