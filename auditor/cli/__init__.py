"""The `mpe-audit` command."""

import argparse
import importlib
import sys

SUBCOMMANDS = ("calc", "explain", "extract", "diff", "schema")


def main(argv: list[str] | None = None) -> int:
    argv = sys.argv[1:] if argv is None else argv
    if argv and argv[0] in SUBCOMMANDS:
        return int(importlib.import_module(f"auditor.cli.{argv[0]}").main(argv[1:]))
    from auditor.cli.common import add_audit_options, options_from
    from auditor.files import audit_path

    parser = argparse.ArgumentParser(prog="mpe-audit")
    parser.add_argument("files", nargs="+")
    parser.add_argument("--format", choices=["json"], default="json")
    add_audit_options(parser)
    args = parser.parse_args(argv)
    options = options_from(parser, args)
    code = 0
    for name in args.files:
        report = audit_path(name, options)
        sys.stdout.buffer.write(report.model_dump_json().encode() + b"\n")
        code = max(code, {"clean": 0, "partial": 0, "findings": 1}.get(report.status, 2))
    return code
