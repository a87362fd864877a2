"""One run of the audit command, from the inputs to the exit code."""

import argparse
import contextlib
import sys
from collections.abc import Iterator

from auditor.batch.backend import Backend, LocalBackend
from auditor.batch.exhibits import exhibits
from auditor.batch.inputs import Inputs
from auditor.batch.isolation import Sandbox
from auditor.batch.progress import ProgressBar
from auditor.batch.resume import Kept, ResultsFile
from auditor.batch.run import Outcome, Run
from auditor.batch.store import ReportStore
from auditor.cli.arguments import count_cores
from auditor.cli.common import complain
from auditor.cli.destination import Destination
from auditor.cli.writers import write_console, write_file, write_page
from auditor.files import RefusedError
from auditor.models import Options
from auditor.output import wording
from auditor.output.triage import Triage


class Session:
    def __init__(self, args: argparse.Namespace, options: Options, inputs: Inputs, destination: Destination) -> None:
        self._args, self._options, self._inputs, self._destination = args, options, inputs, destination
        self._triage = Triage(args.show_skipped)
        self._progress = ProgressBar(inputs)
        self._is_archive = inputs.names_several
        self._failures: list[str] = []
        self._kept: list[Kept] = []
        self._outcome = ""
        self._results = None
        if destination.path and destination.is_file and destination.format == "json":
            self._results = ResultsFile(destination.path, args.resume)
            inputs.exclude(self._results.journal)

    def run(self, sandbox: Sandbox) -> int:
        if self._destination.holds_output and (absence := self._inputs.absence()):
            raise RefusedError(f"{absence}; {self._destination.name} is left as it was")
        with contextlib.closing(ReportStore()) as store, contextlib.closing(self._backend(sandbox)) as backend:
            if self._results:
                self._results.load(store, self._options)
            run = Run(
                exhibits(self._inputs, self._progress.add_zip),
                backend,
                store,
                self._options,
                keep_data=self._destination.format in ("html", "pdf"),
                on_progress=self._progress.show,
            )
            # The first file is audited while its writer is being imported.
            run.take()
            try:
                problems = self._write(self._counted(run))
            finally:
                self._progress.hide()
        if self._destination.format != "console" or self._destination.path:
            self._summarise()
        for problem in problems:
            complain(problem)
        for place, results, _ in self._kept:
            complain(f"{place}: it is missing, unreadable or empty; {wording.counted(results, 'earlier result')} kept")
        has_failed = bool(problems) or any(kept.is_error for kept in self._kept)
        return 2 if has_failed else self._triage.exit_code(self._args.strict)

    def _backend(self, sandbox: Sandbox) -> Backend:
        if self._args.cluster is None:
            return LocalBackend(sandbox, self._options, self._args.jobs or count_cores())
        from auditor.batch.cluster import ClusterBackend

        return ClusterBackend(self._args.cluster, sandbox.job, self._options)

    def _counted(self, run: Run) -> Iterator[Outcome]:
        shares_terminal = self._destination.path is None and sys.stdout.isatty()
        for outcome in run:
            report = outcome.report
            self._is_archive |= not outcome.named
            if outcome.skipped:
                self._triage.skip(report)
            else:
                self._triage.add(report, is_copy=outcome.copy_of is not None)
                if not wording.is_audited(report):
                    self._failures.append(
                        wording.joined(report.file, wording.headline(report), report.message, separator=": ")
                    )
                elif not self._is_archive:
                    self._outcome = f"{report.file}: {wording.headline(report)}. {wording.outcome(report)}"
                if shares_terminal:
                    self._progress.hide()
            yield outcome
        self._progress.hide()

    def _write(self, outcomes: Iterator[Outcome]) -> list[str]:
        """Returns a line for each report that could not be written."""
        destination = self._destination
        reported = (outcome for outcome in outcomes if not outcome.skipped)
        if self._results:
            self._kept = self._results.write(outcomes, self._inputs)
        elif destination.format == "console":
            write_console(reported, destination, self._triage, self._args.verbose)
        elif destination.format == "html":
            write_page(reported, destination, self._args.timeout)
        elif destination.format == "pdf":
            from auditor.cli.copies import write_copies

            return write_copies(reported, destination, self._inputs, self._args.timeout)
        else:
            write_file((outcome.report for outcome in reported), destination, self._args)
        return []

    def _summarise(self) -> None:
        """On standard error, for someone who does not see the output. A program that reads it is told little."""
        is_watched = self._destination.path is not None or sys.stderr.isatty() or self._triage.lists_skipped
        if self._is_archive and is_watched:
            from auditor.output.terminal import make_console

            self._triage.print(make_console(sys.stderr))
            return
        for failure in self._failures:
            complain(failure)
        if self._triage.skipped:
            complain(" ".join(self._triage.totals()))
        elif self._outcome and self._destination.path and sys.stderr.isatty():
            complain(self._outcome)
