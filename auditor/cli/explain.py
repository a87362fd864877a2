"""`mpe-audit explain`: what a finding's code means."""

import argparse
from difflib import get_close_matches

from auditor.cli.common import Parser
from auditor.codes import CODES
from auditor.output.code_entries import print_code_list, print_explanation
from auditor.output.terminal import make_console


def main(argv: list[str]) -> int:
    parser = Parser(
        prog="mpe-audit explain", description="Print a finding code's meaning, clause, an example and the fix."
    )
    parser.add_argument("code", metavar="CODE", nargs="?", type=_code, help="such as limit-band; omit to list them all")
    code = parser.parse_args(argv).code
    if code:
        print_explanation(code, make_console())
    else:
        print_code_list(make_console())
    return 0


def _code(text: str) -> str:
    code = text.lower()
    if code in CODES:
        return code
    close = get_close_matches(code, CODES, n=1)
    hint = f"did you mean {close[0]}?" if close else "`mpe-audit explain` lists them"
    raise argparse.ArgumentTypeError(f"{text!r} is not a code; {hint}")
