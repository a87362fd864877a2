"""The flags and the help of the audit command."""

import argparse
import os

from auditor.batch.isolation import DEFAULT_TIMEOUT_SECONDS
from auditor.cli.common import Parser, add_audit_options, add_letter_options, add_output_options, add_worksheet_option
from auditor.cli.subcommands import SUBCOMMANDS
from auditor.version import __version__

FORMATS = ("console", "json", "csv", "xlsx", "html", "pdf", "letter", "docx")

_MAX_TIMEOUT_SECONDS = 1_000_000
_USAGE = """%(prog)s [options] FILE...
       %(prog)s COMMAND ..."""
_DESCRIPTION = """\
Recompute every figure of an RF-exposure (MPE) report and show what disagrees,
and why."""
_COMMANDS = "\n".join(f"  {name:<11}{summary}" for name, summary in SUBCOMMANDS.items())
_EPILOG = f"""\
commands (each has its own --help):
{_COMMANDS}

examples:
  mpe-audit report.pdf                         audit one report
  mpe-audit report.pdf --output review.html    see each finding on its page
  mpe-audit report.pdf -o letter.docx          write the letter to the lab
  mpe-audit report.pdf --set distance=20cm     supply a missing input
  mpe-audit archive/ filing.zip -o audit.xlsx  triage everything in them
  mpe-audit archive/ -o audit.json --resume    carry on after an interruption

exit codes (the highest of all reports):
  0  clean, or partial
  1  findings: an error or a warning; with --strict, partial too
  2  unreadable, a named file without an evaluation, or a wrong command"""


def make_parser() -> Parser:
    parser = Parser(
        prog="mpe-audit",
        usage=_USAGE,
        description=_DESCRIPTION,
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument(
        "files",
        nargs="*",
        metavar="FILE",
        help="a PDF, Word, Excel, HTML or text report; a folder, zip or pattern of them; or - for standard input",
    )
    parser.add_argument("--version", action="version", version=f"mpe-audit {__version__}")

    add_output_options(
        parser,
        FORMATS,
        "console (default), json, csv, xlsx, html, pdf (an annotated copy), letter (Markdown) or docx (the letter in "
        "Word)",
    )
    add_letter_options(parser)
    add_audit_options(parser)
    add_worksheet_option(parser, "audit one report under the decisions in its worksheet")

    archives = parser.add_argument_group("archives")
    add_limit_options(archives)
    archives.add_argument("--resume", action="store_true", help="keep what the JSON file of --output holds already")
    archives.add_argument("--cluster", metavar="ADDRESS", help="run on the Dask scheduler at tcp://HOST:PORT")
    return parser


def add_limit_options(group: argparse._ActionsContainer) -> None:
    group.add_argument("-j", "--jobs", type=_jobs, metavar="N", help="files at a time (default: one for each core)")
    group.add_argument(
        "--timeout",
        type=_seconds,
        default=DEFAULT_TIMEOUT_SECONDS,
        metavar="SECONDS",
        help="give up on a file after this long (default: %(default)g)",
    )


def count_cores() -> int:
    """Those that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _jobs(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 1 up")
    return int(text)


def _seconds(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = 0
    if not seconds > 0:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number of seconds above 0")
    return min(seconds, _MAX_TIMEOUT_SECONDS)
