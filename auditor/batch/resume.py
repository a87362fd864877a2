"""A JSON output file that a later run can carry on from.

Beside it, a journal holds the results that must be remembered but do not belong in it: those of skipped files, and,
while a new run is unfinished, the ones that will replace an earlier file.
"""

import contextlib
import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from typing import IO

from pydantic import ValidationError

from auditor.batch.inputs import Inputs
from auditor.batch.run import Outcome
from auditor.batch.store import ReportStore
from auditor.files import RefusedError, replacing
from auditor.models import SCHEMA_VERSION, Options, Report
from auditor.output.jsonl import json_line
from auditor.version import __version__

JOURNAL_SUFFIX = ".resume"
_JOURNAL_HEADER = b'{"mpe-audit-journal":1}\n'
_RESULTS_START = b'{"schema":1,"file":"'


class ResultsFile:
    """Raises RefusedError for a file that it would damage."""

    def __init__(self, path: str, resume: bool) -> None:
        self._path, self._resume = path, resume
        self.journal = path + JOURNAL_SUFFIX
        if resume and not (_may_start_with(path, _RESULTS_START) or any(_read(path))):
            raise RefusedError(f"{path}: cannot resume: it does not hold the JSON output of mpe-audit")
        if not _may_start_with(self.journal, _JOURNAL_HEADER):
            raise RefusedError(f"{self.journal}: it is in the way of the journal that --resume needs")
        self._had_results = os.path.exists(path) and os.path.getsize(path) > 0
        # Hashes of the lines that each file has already.
        self._written: dict[str, set[int]] = {path: set(), self.journal: set()}

    def load(self, store: ReportStore, options: Options) -> None:
        """Put the results that still hold into the store. An unreadable file is always tried again."""
        if not self._resume:
            return
        for path, hashes in self._written.items():
            for line, report in _read(path):
                hashes.add(hash(line))
                is_current = (report.schema_version, report.version) == (SCHEMA_VERSION, __version__)
                if is_current and report.options == options and report.sha256 and report.status != "unreadable":
                    store[report.sha256] = report

    def write(self, outcomes: Iterable[Outcome], inputs: Inputs) -> None:
        """Append each result as it comes. At the end, leave the file as an uninterrupted run would have."""
        if not self._resume:
            _remove(self.journal)
        audited: set[str] = set()
        with tempfile.TemporaryFile() as reports, tempfile.TemporaryFile() as skipped:
            for outcome, line in self._append(outcomes):
                if outcome.skipped:
                    skipped.write(line)
                elif self._had_results:
                    reports.write(line)
                if self._resume and outcome.report.sha256:
                    audited.add(outcome.report.sha256)

            def about_other_files(path: str) -> Iterator[tuple[bytes, Report]]:
                """Resuming never loses the result of a file that this run was not given."""
                for line, report in _read(path) if self._resume else ():
                    if report.sha256 not in audited and not inputs.covers(report.file):
                        yield line, report

            if self._had_results:
                _rewrite(self._path, (line for line, _ in about_other_files(self._path)), reports)
            skipped.writelines(line for line, old in about_other_files(self.journal) if old.status == "no-evaluation")
            if skipped.tell():
                _rewrite(self.journal, [_JOURNAL_HEADER], skipped)
            else:
                _remove(self.journal)

    def _append(self, outcomes: Iterable[Outcome]) -> Iterator[tuple[Outcome, bytes]]:
        """Gives each outcome with its line, once that is safe from a kill."""
        reports_go_to = self.journal if self._had_results and not self._resume else self._path
        with contextlib.ExitStack() as stack:
            files = {reports_go_to: stack.enter_context(self._open(reports_go_to))}
            for outcome in outcomes:
                if outcome.skipped and not outcome.report.sha256:
                    continue
                line = json_line(outcome.report)
                path = self.journal if outcome.skipped else reports_go_to
                if hash(line) not in self._written[path]:
                    if path not in files:
                        files[path] = stack.enter_context(self._open(path))
                    files[path].write(line)
                    files[path].flush()
                yield outcome, line

    def _open(self, path: str) -> IO[bytes]:
        """For appending, without a half-written last line."""
        with open(path, "a+b") as file:
            file.seek(0)
            size = sum(len(line) for line in file if line.endswith(b"\n"))
            file.truncate(size)
            if path == self.journal and not size:
                file.write(_JOURNAL_HEADER)
        return open(path, "ab")


def _may_start_with(path: str, start: bytes) -> bool:
    """Whatever the version number and spacing. True also for a file that is missing, or cut off before that ends."""
    try:
        with open(path, "rb") as file:
            found, start = (text.translate(None, b" 0123456789") for text in (file.read(2 * len(start)), start))
            return start.startswith(found[: len(start)])
    except FileNotFoundError:
        return True


def _read(path: str) -> Iterator[tuple[bytes, Report]]:
    """The whole and valid lines."""
    with contextlib.suppress(FileNotFoundError), open(path, "rb") as file:
        for line in file:
            try:
                report = Report.model_validate_json(line)
            except ValidationError:
                continue
            if line.endswith(b"\n"):
                yield line, report


def _rewrite(path: str, first_lines: Iterable[bytes], rest: IO[bytes]) -> None:
    rest.seek(0)
    with replacing(path) as file:
        file.writelines(first_lines)
        shutil.copyfileobj(rest, file)


def _remove(path: str) -> None:
    with contextlib.suppress(FileNotFoundError):
        os.remove(path)
