"""Hands the results to the writer of the chosen format, which alone is imported."""

import argparse
import contextlib
import io
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, BinaryIO, TextIO

from auditor.batch.isolation import CallError, Job, Sandbox
from auditor.batch.run import Outcome
from auditor.cli.destination import Destination
from auditor.models import Report
from auditor.output.triage import Triage

if TYPE_CHECKING:
    from rich.console import Console

    from auditor.output.letter import Letter

DRAW_FUNCTION = "auditor.output.html:article"


def write_console(outcomes: Iterable[Outcome], destination: Destination, triage: Triage, verbose: bool) -> None:
    from auditor.output.console import print_report
    from auditor.output.terminal import safe

    is_archive = False
    with console_on(destination) as console:
        for count, (report, named, _, copy_of) in enumerate(outcomes):
            is_archive = bool(count) or not named
            if count:
                console.print()
            if copy_of and report.checks:
                console.print(safe(f"{report.file}: identical to {copy_of}"), soft_wrap=True)
            else:
                print_report(report, console, verbose=verbose)
        if is_archive or triage.skipped:
            if triage.statuses:
                console.print()
            triage.print(console)


def write_file(reports: Iterable[Report], destination: Destination, args: argparse.Namespace) -> None:
    """The formats that need only the report: JSON, CSV, XLSX, the letter, and HTML without pictures."""
    with destination.open() as out:
        if destination.format == "json":
            from auditor.output.jsonl import json_line

            for report in reports:
                out.write(json_line(report))
                out.flush()
        elif destination.format in ("csv", "xlsx"):
            from auditor.output.spreadsheet import write_csv, write_xlsx

            (write_csv if destination.format == "csv" else write_xlsx)(reports, out)
        elif destination.format == "html":
            from auditor.output.html import write_html

            with _as_text(out) as text:
                write_html(((report, None) for report in reports), text)
        else:
            from auditor.output.letter import letter_for

            letters = (letter_for(report, args.addressee, args.reviewer) for report in reports)
            write_letters(letters, destination.format, out)


def write_letters(letters: Iterable["Letter"], format_name: str, out: BinaryIO) -> None:
    from auditor.output.letter import write_markdown, write_word

    if format_name == "docx":
        write_word(letters, out)
    else:
        with _as_text(out) as text:
            write_markdown(letters, text)


def write_page(outcomes: Iterable[Outcome], destination: Destination, timeout: float) -> None:
    with Sandbox(Job(DRAW_FUNCTION, timeout)) as sandbox, destination.open() as out, _as_text(out) as text:
        sandbox.warm_up()
        from auditor.output.html import article, write_html

        def draw(data: bytes | None, report: Report, anchor: str, with_pages: bool) -> str:
            """In a child process, because it parses the file again, and parts that the audit never touched."""
            if data is not None:
                with contextlib.suppress(CallError):
                    return str(sandbox.call(data, report, anchor, with_pages))
            return article(None, report, anchor)

        write_html(((report, data) for report, _, data, _ in outcomes), text, draw)


@contextlib.contextmanager
def console_on(destination: Destination) -> Iterator["Console"]:
    from auditor.output.terminal import make_console

    with contextlib.ExitStack() as stack:
        console = make_console(
            stack.enter_context(_as_text(stack.enter_context(destination.open()))) if destination.path else None
        )
        # rich would exit with 1, which here means that there are findings.
        console.on_broken_pipe = _raise_broken_pipe  # type: ignore[method-assign]
        yield console


def _raise_broken_pipe() -> None:
    raise BrokenPipeError


@contextlib.contextmanager
def _as_text(out: BinaryIO) -> Iterator[TextIO]:
    """UTF-8 whatever the code page. Leaves `out` open."""
    text = io.TextIOWrapper(out, encoding="utf-8", errors="replace", newline="\n", write_through=True)
    try:
        yield text
    finally:
        text.detach()
