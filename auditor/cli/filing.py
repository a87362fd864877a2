"""`mpe-audit filing PATH...`: one product's exposure exhibit against its other documents."""

import argparse
import sys
from collections.abc import Mapping
from typing import TYPE_CHECKING

from auditor.batch.inputs import Inputs
from auditor.batch.isolation import CallError, Job, Sandbox
from auditor.cli.arguments import add_limit_options, count_cores
from auditor.cli.common import Parser, add_audit_options, add_letter_options, add_output_options, complain, options_from
from auditor.cli.destination import Destination
from auditor.files import RefusedError

if TYPE_CHECKING:
    from auditor.filing.outcome import Filing
    from auditor.models import Options

STUDY_FUNCTION = "auditor.filing.study:study"
PICTURES_FUNCTION = "auditor.filing.show.as_page:pictures_of"

_FORMATS = ("console", "json", "html", "letter", "docx")


def main(argv: list[str]) -> int:
    parser = Parser(
        prog="mpe-audit filing",
        description="Compare a filing's RF-exposure exhibit with its radio reports, antenna sheets, manual and grant, "
        "and work the exposure out again with their values.",
        epilog="Exit 0: clean or partial. 1: an error or a warning; with --strict, partial too. 2: no exhibit, "
        "nothing readable, or several products.",
        allow_abbrev=False,
    )
    parser.add_argument("paths", nargs="+", metavar="PATH", help="one product's documents: a folder, a zip or files")
    add_output_options(
        parser,
        _FORMATS,
        "console (default), json, html, letter (Markdown) or docx (the letter in Word)",
        verbose_help="also show each exhibit's whole audit",
        can_skip=False,
    )
    add_letter_options(parser)
    add_audit_options(parser, can_set=False)
    add_limit_options(parser.add_argument_group("limits"))
    args = parser.parse_args(argv) if "--" in argv else parser.parse_intermixed_args(argv)
    inputs = Inputs(args.paths)
    try:
        destination = Destination(args.output, args.format, False, inputs)
        destination.require(_FORMATS)
        if destination.holds_output and (absence := inputs.absence()):
            raise RefusedError(f"{absence}; {destination.name} is left as it was")
        with destination.writing():
            with Sandbox(Job(STUDY_FUNCTION, args.timeout)) as sandbox:
                sandbox.warm_up()
                filing, contents = _gathered(args, inputs, options_from(parser, args), sandbox)
            _write(filing, contents, destination, args)
    except RefusedError as error:
        complain(str(error))
        return 2
    if destination.path or destination.format != "console":
        _summarise(filing, destination)
    from auditor.output.triage import exit_code_of

    return exit_code_of(filing.status, args.strict)


def _gathered(
    args: argparse.Namespace, inputs: Inputs, options: "Options", sandbox: Sandbox
) -> tuple["Filing", dict[str, bytes]]:
    from auditor.batch.exhibits import exhibits
    from auditor.batch.gathering import Gathering, isolated
    from auditor.batch.progress import ProgressBar

    progress = ProgressBar(inputs)
    gathering = Gathering(options, isolated(sandbox), args.jobs or count_cores(), progress.show)
    try:
        return gathering.filing(args.paths, exhibits(inputs, progress.add_zip)), gathering.contents
    finally:
        progress.hide()


def _write(filing: "Filing", contents: Mapping[str, bytes], destination: Destination, args: argparse.Namespace) -> None:
    from auditor.cli.writers import console_on, write_letters

    if destination.format == "console":
        from auditor.filing.show.on_console import print_filing

        with console_on(destination) as console:
            print_filing(filing, console, verbose=args.verbose)
        return
    with destination.open() as out:
        if destination.format == "json":
            from auditor.output.jsonl import json_line

            out.write(json_line(filing))
        elif destination.format == "html":
            out.write(_page(filing, contents, args.timeout).encode("ascii"))
        else:
            from auditor.filing.show.as_letter import filing_letter

            write_letters([filing_letter(filing, args.addressee, args.reviewer)], destination.format, out)


def _page(filing: "Filing", contents: Mapping[str, bytes], timeout: float) -> str:
    """Drawing a page decodes parts of a PDF that reading never touched, so it is done in a child process."""
    from auditor.filing.show.as_page import filing_page, pictures_of, shown_files

    pictures = {}
    with Sandbox(Job(PICTURES_FUNCTION, timeout)) as sandbox:
        for file in shown_files(filing):
            data = contents.get(file, b"")
            try:
                is_drawn = b"%PDF" in data[:1024]
                pictures[file] = sandbox.call(data, file, filing) if is_drawn else pictures_of(None, file, filing)
            except CallError:
                pictures[file] = pictures_of(None, file, filing)
    return filing_page(filing, pictures)


def _summarise(filing: "Filing", destination: Destination) -> None:
    """On standard error, for someone who does not see the output."""
    from auditor.filing.show import summary

    for document in filing.documents:
        if document.problem and document.problem != filing.message:
            complain(f"{document.file}: unreadable: {document.problem}")
    if filing.message or (destination.path and sys.stderr.isatty()):
        complain(f"{filing.filing}: {summary.headline(filing)}. {summary.outcome(filing)}")
