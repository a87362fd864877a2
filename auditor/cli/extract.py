"""`mpe-audit extract FILE`: every figure that was read, with its role, unit and place."""

import json

from auditor.cli.common import Parser, add_audit_options, complain, options_from, read_input
from auditor.files import RefusedError, printable_name


def main(argv: list[str]) -> int:
    parser = Parser(
        prog="mpe-audit extract",
        description="Show every figure that was read from a file: its role, unit and place, and where the inputs of "
        "each derived figure came from.",
        epilog="Exit 0: figures were read. 2: the file is unreadable, or holds none.",
    )
    parser.add_argument("file", help="a report, or - for standard input")
    parser.add_argument("--format", choices=["console", "json"], default="console", help="default: console")
    add_audit_options(parser)
    args = parser.parse_args(argv)
    options = options_from(parser, args)

    from auditor.extraction import extraction_of
    from auditor.output.extracted import print_extraction
    from auditor.output.terminal import make_console
    from auditor.pipeline import cause_of_fault

    name = printable_name(args.file)
    try:
        extraction = extraction_of(read_input(args.file), name, options)
    except Exception as error:
        complain(f"{name}: {error if isinstance(error, RefusedError) else cause_of_fault(error)}")
        return 2
    if not extraction.rows and not extraction.unread:
        complain(f"{name}: no RF-exposure figures were found in it")
        return 2
    if args.format == "json":
        print(json.dumps(extraction.model_dump(mode="json")))
    else:
        print_extraction(extraction, make_console())
    return 0 if extraction.rows else 2
