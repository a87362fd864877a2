"""`mpe-audit FILE...`. Imports little, so that the first child process starts before the rest is loaded."""

import sys
from typing import TYPE_CHECKING

from auditor.batch.isolation import Job, Sandbox
from auditor.cli import is_broken_pipe
from auditor.files import STANDARD_INPUT, RefusedError, cause_of, read_named

if TYPE_CHECKING:
    from argparse import ArgumentParser, Namespace

AUDIT_FUNCTION = "auditor.pipeline:audit_bytes"


def main(argv: list[str]) -> int:
    with Sandbox(Job(AUDIT_FUNCTION)) as sandbox:
        # Even the parser is built while the child starts. A cluster has children of its own.
        if not any(argument.startswith("--cluster") for argument in argv):
            sandbox.warm_up()
        from auditor.cli.arguments import make_parser

        parser = make_parser()
        if not argv:
            parser.print_help(sys.stderr)
            return 2
        args = _parsed(parser, argv)
        sandbox.job = Job(AUDIT_FUNCTION, args.timeout)
        return _run(parser, args, sandbox)


def _parsed(parser: "ArgumentParser", argv: list[str]) -> "Namespace":
    # Flags may stand between the files, unless `--` marks where they end.
    args = parser.parse_args(argv) if "--" in argv else parser.parse_intermixed_args(argv)
    if not args.files:
        parser.error("name a file, folder or zip to audit")
    if args.cluster is not None and args.jobs:
        parser.error("--jobs does not go with --cluster, whose workers set the pace")
    if args.worksheet is not None and (len(args.files) > 1 or args.files == [STANDARD_INPUT]):
        parser.error("a worksheet belongs to one report: name just that file")
    return args


def _run(parser: "ArgumentParser", args: "Namespace", sandbox: Sandbox) -> int:
    from auditor.batch.inputs import Inputs
    from auditor.cli.common import complain, options_from
    from auditor.cli.destination import Destination
    from auditor.review.named import under_worksheet

    inputs = Inputs(args.files)
    try:
        destination = Destination(args.output, args.format, args.resume, inputs)
    except RefusedError as error:
        complain(str(error))
        return 2
    can_resume = destination.format == "json" and destination.is_file
    hint = "; the same command with --resume carries on" if can_resume else ""
    try:
        options = options_from(parser, args)
        if args.worksheet is not None:
            options = under_worksheet(args.worksheet, read_named(args.files[0]), options)
        from auditor.cli.session import Session

        with destination.lock():
            return Session(args, options, inputs, destination).run(sandbox)
    except RefusedError as error:
        complain(str(error))
    except KeyboardInterrupt:
        complain(f"interrupted{hint}")
        raise
    except OSError as error:
        if is_broken_pipe(error) or destination.path is None:
            raise
        complain(f"{destination.name}: cannot write it: {cause_of(error)}{hint}")
    return 2
