"""What the audit command and the subcommands share."""

import argparse
import datetime
import sys
from typing import TYPE_CHECKING, NoReturn

from auditor.files import read_input as read_input
from auditor.output.plain import plain

if TYPE_CHECKING:
    from auditor.models import Options


class Parser(argparse.ArgumentParser):
    """Gives a mistake one line, where argparse would put the whole usage before it."""

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {plain(message)} (see {self.prog} --help)\n")


def add_audit_options(parser: argparse.ArgumentParser, can_set: bool = True) -> None:
    group = parser.add_argument_group("how to judge")
    group.add_argument(
        "--as-of", type=_date, metavar="DATE", help="judge editions by this filing date (YYYY-MM-DD), not the report's"
    )
    group.add_argument(
        "--ignore", action="append", default=[], metavar="CODE", help="drop the findings with this code; repeatable"
    )
    parser.set_defaults(set=[])
    if can_set:
        group.add_argument(
            "--set",
            action="append",
            default=[],
            metavar="NAME=VALUE",
            help="supply an input that the report leaves out: distance, gain, frequency, duty, tier or regulator; "
            'for one transmitter, as in "LTE B12:gain=3dBi"',
        )
    group.add_argument("--no-ocr", action="store_true", help="do not read scans and pictures")


def add_output_options(
    parser: argparse.ArgumentParser,
    formats: tuple[str, ...],
    formats_help: str,
    verbose_help: str = "also list the figures that agree, with working",
    can_skip: bool = True,
) -> None:
    output = parser.add_argument_group("output")
    output.add_argument("--format", choices=formats, metavar="FORMAT", help=formats_help)
    output.add_argument(
        "-o", "--output", metavar="FILE", help="write to this file, whose ending picks the format; never to an input"
    )
    output.add_argument("-v", "--verbose", action="store_true", help=verbose_help)
    if can_skip:
        output.add_argument("--show-skipped", action="store_true", help="list the files that were passed over, and why")
    output.add_argument("--strict", action="store_true", help="exit with 1 when a report was only partly checked")


def add_worksheet_option(parser: argparse.ArgumentParser, purpose: str) -> None:
    parser.add_argument_group("review").add_argument("--worksheet", metavar="FILE", help=purpose)


def add_letter_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("the letter")
    group.add_argument("--addressee", metavar="NAME", help="whom it goes to (default: the applicant)")
    group.add_argument("--reviewer", metavar="NAME", help="who signs it")


def options_from(parser: argparse.ArgumentParser, args: argparse.Namespace) -> "Options":
    """The options that `add_audit_options` asked for. A bad value ends the program through `parser.error`."""
    from auditor.models import Options, trusted

    ignore = sorted({code.strip() for codes in args.ignore for code in codes.split(",")})
    for code in ignore:
        _check_code(parser, code)
    assume: dict[str, str] = {}
    if args.set:
        from auditor.assumptions import parse_assumptions

        try:
            assume = parse_assumptions(args.set)
        except ValueError as error:
            parser.error(f"--set: {error}")
    return trusted(Options)(
        as_of=args.as_of, ignore=tuple(ignore), assume=dict(sorted(assume.items())), ocr=not args.no_ocr
    )


def complain(message: str) -> None:
    """One line on standard error."""
    if sys.stderr is not None:
        print(f"mpe-audit: {plain(message)}", file=sys.stderr)


def _date(text: str) -> datetime.date:
    try:
        return datetime.date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a date; write it like 2024-01-25") from None


def _check_code(parser: argparse.ArgumentParser, code: str) -> None:
    from difflib import get_close_matches

    from auditor.codes import CODES

    if code not in CODES:
        close = get_close_matches(code, list(CODES), n=1)
        hint = f"did you mean {close[0]}?" if close else "`mpe-audit explain` lists the codes"
        parser.error(f"--ignore: no finding has the code {code!r}; {hint}")
