"""From the names on the command line to the files behind them, always in the same order."""

import contextlib
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import IO, NamedTuple

from auditor.files import STANDARD_INPUT, TEMPORARY_SUFFIX, cause_of

Identity = tuple[int, int]

REPORT_ENDINGS = (
    ".pdf",
    ".docx",
    ".xlsx",
    ".xlsm",
    ".doc",
    ".odt",
    ".rtf",
    ".txt",
    ".md",
    ".html",
    ".htm",
    ".tif",
    ".tiff",
)
_EMPTY = "the folder holds no file"


class Source(NamedTuple):
    """A file that was named, or found in a folder. With a `problem`, there is nothing to open."""

    path: str
    named: bool
    problem: str | None = None


class Inputs:
    def __init__(self, names: list[str]) -> None:
        self._roots: dict[str, Source] = {}
        for name in names:
            for root in _expand(name):
                self._roots.setdefault(absolute(root.path), root)
        self._excluded: set[str] = set()
        self._identities: set[Identity | None] | None = None

    @property
    def names_several(self) -> bool:
        return len(self._roots) > 1

    def exclude(self, path: str) -> None:
        """Leave out a file that this run writes."""
        self._excluded.add(_real(path))

    def holds(self, path: str) -> bool:
        """Whether writing there would change an input, by any name or link."""
        if absolute(path) in self._roots:
            return True
        identity = _identity(path)
        if identity is None:
            return False
        if self._identities is None:
            self._identities = {_identity(source.path) for source in self._all()}
        return identity in self._identities

    def is_named(self, path: Path) -> bool:
        return absolute(path) in self._roots

    def covers(self, name: str) -> bool:
        """Whether a report of that name is one of the inputs or lies in one."""
        path = Path(absolute(name))
        return any(str(place) in self._roots for place in (path, *path.parents))

    def absence(self) -> str | None:
        """Why there is nothing to audit, if every input is a folder that is missing, unreadable or empty."""
        causes = []
        for root in self._roots.values():
            if (cause := self._why_absent(root)) is None:
                return None
            causes.append(f"{root.path}: {cause}")
        return "; ".join(causes)

    def __iter__(self) -> Iterator[Source]:
        # The shell has created the file behind `> archive/results.json` before the folder is listed.
        redirected = _stream_identity(sys.stdout)
        is_empty = True
        for source in self._all():
            if self._is_excluded(source):
                continue
            if source.named or redirected is None or _identity(source.path) != redirected:
                is_empty = False
                yield source
        if is_empty and not self.names_several:
            yield from (Source(root.path, True, _EMPTY) for root in self._roots.values())

    def _is_excluded(self, source: Source) -> bool:
        return bool(self._excluded) and _real(source.path) in self._excluded

    def _all(self) -> Iterator[Source]:
        visited: set[str] = set()
        for root in self._roots.values():
            if root.path == STANDARD_INPUT or not os.path.isdir(root.path):
                yield root
            elif _real(root.path) not in visited:
                yield from (found for found in _walk(root.path, visited) if absolute(found.path) not in self._roots)

    def _why_absent(self, root: Source) -> str | None:
        if root.problem or root.path == STANDARD_INPUT:
            return root.problem
        if not os.path.isdir(root.path):
            names_a_report = Path(root.path).suffix.lower() in REPORT_ENDINGS
            return None if names_a_report or os.path.exists(root.path) else cause_of(FileNotFoundError())
        cause = _EMPTY
        for source in _walk(root.path, set()):
            if source.problem:
                cause = source.problem
            elif not self._is_excluded(source) and not is_housekeeping(os.path.basename(source.path)):
                return None
        return cause


def is_housekeeping(name: str) -> bool:
    """A file that a system or a file manager leaves, in a folder that is empty to its user."""
    return name.startswith(".") or name.lower() in ("thumbs.db", "desktop.ini")


def _expand(name: str) -> list[Source]:
    """A Windows shell passes patterns on as they are. A file whose own name has `[` or `*` comes first."""
    if os.path.lexists(name) or not any(sign in name for sign in "*?["):
        return [Source(name, True)]
    pattern = Path(name)
    # Unlike the glob module, pathlib does not follow links under `**`, so their loops end.
    with contextlib.suppress(ValueError, OSError):
        matches = sorted(Path(pattern.anchor).glob(str(pattern.relative_to(pattern.anchor))), key=lambda p: p.parts)
        # As in a shell, `*` does not match hidden files.
        matches = [match for match in matches if pattern.name.startswith(".") or not match.name.startswith(".")]
        if matches:
            return [Source(str(match), True) for match in matches]
    return [Source(name, True, "no such file, and none matches it as a pattern")]


def _walk(root: str, visited: set[str]) -> Iterator[Source]:
    """Every file below a folder, by name. Links are followed, and each folder is entered once."""
    real_root = Path(_real(root))
    stack = [(root, True)]
    while stack:
        path, is_folder = stack.pop()
        if not is_folder:
            yield Source(path, False)
            continue
        real = _real(path)
        # A link to a folder inside the root only repeats it, and one to a folder around it is a loop.
        loops = Path(real).is_relative_to(real_root) or real_root.is_relative_to(real)
        if real in visited or (loops and real != absolute(real_root / os.path.relpath(path, root))):
            continue
        visited.add(real)
        try:
            names = sorted(os.listdir(path), reverse=True)
        except OSError as error:
            yield Source(path, False, cause_of(error))
            continue
        below = (os.path.join(path, name) for name in names if not name.endswith(TEMPORARY_SUFFIX))
        stack += ((child, os.path.isdir(child)) for child in below)


def absolute(path: str | Path) -> str:
    return os.path.normcase(os.path.abspath(path))


def _real(path: str) -> str:
    return os.path.normcase(os.path.realpath(path))


def _identity(path: str) -> Identity | None:
    if path == STANDARD_INPUT:
        return _stream_identity(sys.stdin)
    try:
        status = os.stat(path)
    except OSError:
        return None
    return status.st_dev, status.st_ino


def _stream_identity(stream: IO[str] | None) -> Identity | None:
    with contextlib.suppress(OSError, ValueError):
        if stream and (status := os.fstat(stream.fileno())).st_ino:
            return status.st_dev, status.st_ino
    return None
