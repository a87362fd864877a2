"""Finds a filing's files and has each studied, here or in child processes."""

import gc
import os
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait

from auditor.batch.exhibits import Exhibit, exhibits
from auditor.batch.inputs import Inputs
from auditor.batch.isolation import CallError, Sandbox
from auditor.batch.worker import ALLOCATIONS_PER_COLLECTION
from auditor.files import MEGABYTE, printable_name
from auditor.filing.assembly import assemble
from auditor.filing.outcome import FiledDocument, Filing
from auditor.filing.study import Study, study, unread
from auditor.models import Options

# The comparison is quadratic in places, and no one product has more.
MAX_DOCUMENTS = 500
_MAX_KEPT_BYTES = 1024 * MEGABYTE
_WAIT_SECONDS = 0.1

Studier = Callable[[bytes, str, Options, bool], Study]


def isolated(sandbox: Sandbox) -> Studier:
    """Studies each file in a child process, within the sandbox's limits."""

    def studier(data: bytes, name: str, options: Options, as_exhibit: bool) -> Study:
        try:
            found: Study = sandbox.call(data, name, options, as_exhibit)
        except CallError as error:
            return unread(name, str(error), data)
        return found

    return studier


class Gathering:
    """`contents` keeps the files' bytes, as far as memory allows, for a second look and for pictures of their pages."""

    def __init__(
        self,
        options: Options,
        studier: Studier = study,
        jobs: int = 0,
        on_progress: Callable[[int], None] = lambda finished: None,
    ) -> None:
        """With no `jobs`, the files are studied in the calling thread."""
        self._options, self._studier, self._jobs, self._on_progress = options, studier, jobs, on_progress
        self.contents: dict[str, bytes] = {}

    def filing(self, paths: Sequence[str], files: Iterable[Exhibit]) -> Filing:
        name = _name_of(paths)
        studies: list[Study] = []
        seen: set[str] = set()
        for found in self._studied(self._kept(files)):
            digest = found.document.sha256
            # A copy is listed, and says nothing again.
            studies.append(Study(found.document, is_copy=True) if digest in seen else found)
            seen.update([digest] if digest else [])
            if len(seen) > MAX_DOCUMENTS:
                message = f"it holds more than {MAX_DOCUMENTS} documents; give one product's documents at a time"
                return Filing(filing=name, status="unreadable", message=message, options=self._options)
        if not any(found.is_exhibit for found in studies):
            studies = [self._as_exhibit(found) for found in studies]
        return assemble(name, studies, self._options)

    def _kept(self, files: Iterable[Exhibit]) -> Iterator[Exhibit]:
        """A zip may hold a name twice, and a fact is placed by its file's name."""
        kept, names = 0, Counter[str]()
        for file in files:
            names[file.name] += 1
            if names[file.name] > 1:
                file = file._replace(name=f"{file.name} ({names[file.name]})")
            if file.data is not None and (kept := kept + len(file.data)) <= _MAX_KEPT_BYTES:
                self.contents[file.name] = file.data
            yield file

    def _one(self, file: Exhibit) -> Study:
        if file.data is None:
            return Study(
                FiledDocument(file=file.name, kind="other", problem=file.problem, passed_over=file.passed_over)
            )
        return self._studier(file.data, file.name, self._options, False)

    def _studied(self, files: Iterable[Exhibit]) -> Iterator[Study]:
        """In the order of the files."""
        if not self._jobs:
            yield from map(self._one, files)
            return
        pool = ThreadPoolExecutor(self._jobs)
        running: deque[Future[Study]] = deque()
        waiting, finished = iter(files), 0
        try:
            while True:
                while len(running) <= 2 * self._jobs and (file := next(waiting, None)) is not None:
                    running.append(pool.submit(self._one, file))
                if not running:
                    return
                # On Windows, Ctrl-C does not interrupt a wait without a timeout.
                while not wait([running[0]], _WAIT_SECONDS).done:
                    self._on_progress(finished + sum(future.done() for future in running))
                finished += 1
                yield running.popleft().result()
        finally:
            pool.shutdown(wait=False, cancel_futures=True)

    def _as_exhibit(self, found: Study) -> Study:
        """Without an exhibit of its own, a filing may have its evaluation in a radio report."""
        if not found.may_evaluate or found.file not in self.contents:
            return found
        again = self._studier(self.contents[found.file], found.file, self._options, True)
        return again if again.report else found


def _name_of(paths: Sequence[str]) -> str:
    first = os.path.abspath(paths[0])
    is_whole = len(paths) == 1 and (os.path.isdir(first) or first.lower().endswith(".zip") or not os.path.exists(first))
    return printable_name(os.path.basename(first if is_whole else os.path.dirname(first)) or first)


def filing_at(paths: Sequence[str], options: Options) -> Filing:
    """In this process, whose garbage is collected as seldom as a child's while it lasts."""
    thresholds = gc.get_threshold()
    if 0 < thresholds[0] < ALLOCATIONS_PER_COLLECTION:
        gc.set_threshold(ALLOCATIONS_PER_COLLECTION)
    try:
        return Gathering(options).filing(paths, exhibits(Inputs(list(paths))))
    finally:
        gc.set_threshold(*thresholds)
