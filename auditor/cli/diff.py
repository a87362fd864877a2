"""`mpe-audit diff OLD NEW`: what a revision fixed, left and changed."""

import json
from typing import TYPE_CHECKING

from auditor.batch.inputs import Inputs
from auditor.cli.common import Parser, add_audit_options, complain, options_from, read_input
from auditor.cli.destination import Destination
from auditor.files import STANDARD_INPUT, RefusedError, printable_name

if TYPE_CHECKING:
    from auditor.models import Options, Report
    from auditor.revision import Revision

_FORMATS = ("console", "json", "html")
_EXIT_CODES = {"resolved": 0, "open": 1, "not-compared": 2}


def main(argv: list[str]) -> int:
    parser = Parser(
        prog="mpe-audit diff",
        description="Compare a revised report with the one before: findings fixed, remaining and new; inputs changed.",
        epilog="Exit 0: resolved. 1: an error or warning stands, a fix is in doubt, or a changed input lowers "
        "exposure. 2: a file could not be audited.",
    )
    parser.add_argument("old", help="the earlier report")
    parser.add_argument("new", help="the revised report")
    parser.add_argument("--format", choices=_FORMATS, help="default: console")
    parser.add_argument("-o", "--output", metavar="FILE", help="write to this file, whose ending picks the format")
    add_audit_options(parser)
    args = parser.parse_args(argv)
    if args.old == args.new == STANDARD_INPUT:
        parser.error("only one of the two reports can come from standard input")
    options = options_from(parser, args)

    from auditor.revision import compare

    try:
        destination = Destination(args.output, args.format, False, Inputs([args.old, args.new]))
        destination.require(_FORMATS)
        (old, old_data), (new, new_data) = _audit(args.old, options), _audit(args.new, options)
        revision = compare(old, new)
        with destination.writing():
            _write(revision, old_data, new_data, destination)
    except RefusedError as error:
        complain(str(error))
        return 2
    for report in (old, new):
        if destination.path and report.message and revision.status == "not-compared":
            complain(f"{report.file}: {report.message}")
    return _EXIT_CODES[revision.status]


def _audit(path: str, options: "Options") -> tuple["Report", bytes | None]:
    from auditor.models import Report
    from auditor.pipeline import audit_bytes

    name = printable_name(path)
    try:
        data = read_input(path)
    except ValueError as error:
        return Report(file=name, status="unreadable", message=str(error), options=options), None
    return audit_bytes(data, name, options), data


def _write(revision: "Revision", old_data: bytes | None, new_data: bytes | None, destination: Destination) -> None:
    if destination.format == "console":
        from auditor.cli.writers import console_on
        from auditor.output.changes import print_revision

        with console_on(destination) as console:
            print_revision(revision, console)
        return
    if destination.format == "json":
        text = json.dumps(revision.model_dump(mode="json")) + "\n"
    else:
        from auditor.output.html.diff_page import revision_page

        text = revision_page(revision, old_data, new_data)
    with destination.open() as out:
        out.write(text.encode("ascii"))
