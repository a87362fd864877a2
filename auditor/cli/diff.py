"""`mpe-audit diff OLD NEW`: what a revision fixed, left and changed."""

import json
from typing import TYPE_CHECKING

from auditor.cli.common import Parser, add_audit_options, options_from, read_input
from auditor.files import STANDARD_INPUT, printable_name

if TYPE_CHECKING:
    from auditor.models import Options, Report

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
    parser.add_argument("--format", choices=["console", "json"], default="console", help="default: console")
    add_audit_options(parser)
    args = parser.parse_args(argv)
    if args.old == args.new == STANDARD_INPUT:
        parser.error("only one of the two reports can come from standard input")
    options = options_from(parser, args)

    from auditor.output.changes import print_revision
    from auditor.output.terminal import make_console
    from auditor.revision import compare

    revision = compare(_audit(args.old, options), _audit(args.new, options))
    if args.format == "json":
        print(json.dumps(revision.model_dump(mode="json")))
    else:
        print_revision(revision, make_console())
    return _EXIT_CODES[revision.status]


def _audit(path: str, options: "Options") -> "Report":
    from auditor.models import Report
    from auditor.pipeline import audit_bytes

    name = printable_name(path)
    try:
        data = read_input(path)
    except ValueError as error:
        return Report(file=name, status="unreadable", message=str(error), options=options)
    return audit_bytes(data, name, options)
