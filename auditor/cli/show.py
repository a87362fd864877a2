"""`mpe-audit show RESULTS...`: saved results in another format, without auditing again."""

import argparse
import contextlib
import os
import sys
from collections.abc import Iterator

from auditor.batch.inputs import Inputs
from auditor.batch.resume import JOURNAL_SUFFIX, skipped_in
from auditor.batch.run import Outcome
from auditor.batch.saved import saved_reports
from auditor.batch.store import ReportStore
from auditor.cli.common import Parser, add_letter_options, add_output_options, complain
from auditor.cli.destination import Destination
from auditor.cli.writers import write_console, write_file
from auditor.files import RefusedError
from auditor.output.terminal import make_console
from auditor.output.triage import Triage

_FORMATS = ("console", "csv", "xlsx", "html", "letter", "docx")


def main(argv: list[str]) -> int:
    parser = Parser(
        prog="mpe-audit show",
        description="Show the results that --format json saved, without auditing again.",
        epilog="The exit code is that of the audit, or 2 if a result cannot be read.",
        allow_abbrev=False,
    )
    parser.add_argument("files", nargs="+", metavar="RESULTS", help="a JSON file of results, or - for standard input")
    add_output_options(parser, _FORMATS, "console (default), csv, xlsx, html, letter (Markdown) or docx (Word)")
    add_letter_options(parser)
    args = parser.parse_args(argv) if "--" in argv else parser.parse_intermixed_args(argv)
    try:
        inputs = Inputs(args.files)
        destination = Destination(args.output, args.format, False, inputs)
        destination.require(_FORMATS)
        with destination.writing(), contextlib.closing(ReportStore()) as store:
            return _show(args, destination, store)
    except RefusedError as error:
        complain(str(error))
        return 2


def _show(args: argparse.Namespace, destination: Destination, store: ReportStore) -> int:
    problems: list[str] = []
    triage = Triage(args.show_skipped)
    keys = [key for path in dict.fromkeys(args.files) for key in _load(path, store, problems)]
    for path in args.files if args.show_skipped else ():
        for report in skipped_in(path + JOURNAL_SUFFIX):
            triage.skip(report)
    if not keys and destination.holds_output:
        raise RefusedError(f"there is no result to show; {destination.name} is left as it was")

    def outcomes() -> Iterator[Outcome]:
        for report in map(store.__getitem__, keys):
            triage.add(report)
            yield Outcome(report, named=True)

    if destination.format == "console":
        write_console(outcomes(), destination, triage, args.verbose)
    else:
        write_file((outcome.report for outcome in outcomes()), destination, args)
    is_unseen = destination.format != "console" or destination.path is not None
    if is_unseen and (args.show_skipped or (destination.path and len(keys) != 1)):
        triage.print(make_console(sys.stderr))
    elif not keys and not triage.skipped:
        complain("there is no result to show")
    for problem in problems:
        complain(problem)
    return 2 if problems else triage.exit_code(args.strict)


def _load(path: str, store: ReportStore, problems: list[str]) -> list[str]:
    """An unfinished run can leave two results for a file, of which the later holds. A zip may hold a name twice."""
    keys: dict[str, None] = {}
    for index, report in enumerate(saved_reports(path, problems.append)):
        is_member = ".zip/" in report.file.lower().replace(os.sep, "/")
        key = repr((path, report.file, index if is_member else None))
        store[key], keys[key] = report, None
    return list(keys)
