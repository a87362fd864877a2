"""`mpe-audit worksheet FILE -o review.xlsx`: the spreadsheet in which a reviewer checks, corrects and decides."""

import contextlib
import os

from auditor.cli.common import Parser, add_audit_options, add_worksheet_option, complain, options_from
from auditor.files import STANDARD_INPUT, RefusedError, cause_of, printable_name, read_named
from auditor.review.named import under_worksheet

_KEPT = "it exists already, and may hold a reviewer's decisions; write to another name"


def main(argv: list[str]) -> int:
    parser = Parser(
        prog="mpe-audit worksheet",
        description="Write a report's calculation with live formulas, how it was read, and its findings, as an Excel "
        "workbook. Edit its yellow cells, then audit again with: mpe-audit FILE --worksheet WORKSHEET",
        epilog="Exit 0: it was written. 2: the report is unreadable or holds no evaluation, or the output exists.",
    )
    parser.add_argument("file", help="a report, or - for standard input")
    parser.add_argument(
        "-o", "--output", metavar="FILE", help="a new .xlsx file (default: the report's name with .review.xlsx, here)"
    )
    add_audit_options(parser)
    add_worksheet_option(parser, "carry the decisions of this earlier worksheet over into the new one")
    args = parser.parse_args(argv)
    options = options_from(parser, args)
    stem = "report" if args.file == STANDARD_INPUT else os.path.splitext(os.path.basename(args.file))[0]
    output = f"{stem}.review.xlsx" if args.output is None else args.output
    if not output.lower().endswith(".xlsx"):
        parser.error("--output needs the name of a file that ends in .xlsx")

    from auditor.output import wording
    from auditor.review.write import worksheet_for

    name = printable_name(args.file)
    try:
        if os.path.lexists(output):
            raise RefusedError(f"{output}: {_KEPT}")
        data = read_named(args.file)
        report, worksheet = worksheet_for(data, name, under_worksheet(args.worksheet, data, options))
        _create(output, worksheet)
    except RefusedError as error:
        complain(str(error))
        return 2
    for line in (*report.review.left_aside, *report.review.unmatched) if report.review else ():
        complain(f"not carried over: {line}")
    complain(f"{output} is written. {wording.outcome(report)}")
    return 0


def _create(path: str, content: bytes) -> None:
    """Never in place of another file, even one that has appeared meanwhile."""
    created = False
    try:
        with open(path, "xb") as file:
            created = True
            file.write(content)
    except OSError as error:
        if created:
            with contextlib.suppress(OSError):
                os.remove(path)
        cause = _KEPT if isinstance(error, FileExistsError) else f"cannot write it: {cause_of(error)}"
        raise RefusedError(f"{path}: {cause}") from error
