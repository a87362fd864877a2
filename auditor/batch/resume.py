"""A JSON output file that a later run can carry on from.

Beside it, a journal holds the results that must be remembered but do not belong in it: those of skipped files, and,
while a new run is unfinished, the ones that will replace an earlier file.
"""

import contextlib
import os
import shutil
import tempfile
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import IO, NamedTuple

from pydantic import ValidationError

from auditor.batch.inputs import Inputs
from auditor.batch.run import Outcome
from auditor.batch.store import ReportStore
from auditor.batch.survey import Survey, path_of, was_not_opened
from auditor.files import RefusedError, remove, replacing
from auditor.models import SCHEMA_VERSION, Options, Report
from auditor.output.jsonl import json_line
from auditor.version import __version__

JOURNAL_SUFFIX = ".resume"
_JOURNAL_HEADER = b'{"mpe-audit-journal":1}\n'
_RESULTS_START = b'{"schema":1,"file":"'


class Kept(NamedTuple):
    """Earlier results from a place that is now missing, unreadable or empty."""

    place: Path
    results: int
    is_error: bool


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
        self._kept: Counter[Path] = Counter()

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

    def write(self, outcomes: Iterable[Outcome], inputs: Inputs) -> list[Kept]:
        """Append each result as it comes. At the end, leave the file as an uninterrupted run would have."""
        if not self._resume:
            remove(self.journal)
        survey = Survey(inputs)
        with tempfile.TemporaryFile() as reports, tempfile.TemporaryFile() as skipped:
            for outcome, line in self._append(self._surveyed(outcomes, survey)):
                if outcome.skipped:
                    skipped.write(line)
                elif self._had_results:
                    reports.write(line)
            if self._had_results:
                _rewrite(self._path, self._lines_to_keep(survey), reports)
            skipped.writelines(
                line
                for line, old in (_read(self.journal) if self._resume else ())
                if old.status == "no-evaluation" and (survey.lies_elsewhere(old) or survey.hiding_place(old))
            )
            if skipped.tell():
                _rewrite(self.journal, [_JOURNAL_HEADER], skipped)
            else:
                remove(self.journal)
        return [Kept(place, count, survey.is_error(place)) for place, count in self._kept.items()]

    def _surveyed(self, outcomes: Iterable[Outcome], survey: Survey) -> Iterator[Outcome]:
        """Without those that say only that a place could not be opened, where it has results from before."""
        with_results: set[int] | None = None
        for outcome in outcomes:
            survey.add(outcome.report)
            if was_not_opened(outcome.report):
                if with_results is None:
                    with_results = {hash(place) for place in self._places_with_results()}
                if hash(path_of(outcome.report)) in with_results:
                    continue
            yield outcome

    def _places_with_results(self) -> Iterator[Path]:
        for _, report in _read(self._path) if self._had_results else ():
            if not was_not_opened(report):
                yield from path_of(report).parents
                if self._resume:
                    yield path_of(report)

    def _lines_to_keep(self, survey: Survey) -> Iterator[bytes]:
        """Resuming loses no result of a file that this run was not given, and no run those of an absent input."""
        for line, report in _read(self._path):
            place = survey.hiding_place(report)
            if place and (self._resume or (place != path_of(report) and survey.is_error(place))):
                self._kept[place] += 1
                yield line
            elif self._resume and survey.lies_elsewhere(report):
                yield line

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


def skipped_in(journal: str) -> Iterator[Report]:
    """The files that a run read and passed over."""
    return (report for _, report in _read(journal) if report.status == "no-evaluation")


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
