"""`mpe-audit FILE...`. Imports little, so that the first child process starts before the rest is loaded."""

import argparse
import sys

from auditor.batch.isolation import Job, Sandbox
from auditor.cli import is_broken_pipe
from auditor.cli.arguments import make_parser
from auditor.cli.common import complain, options_from
from auditor.files import STANDARD_INPUT, RefusedError, cause_of, read_named
from auditor.review.named import under_worksheet

AUDIT_FUNCTION = "auditor.pipeline:audit_bytes"


def main(argv: list[str]) -> int:
    parser = make_parser()
    if not argv:
        parser.print_help(sys.stderr)
        return 2
    # Flags may stand between the files, unless `--` marks where they end.
    args = parser.parse_args(argv) if "--" in argv else parser.parse_intermixed_args(argv)
    if not args.files:
        parser.error("name a file, folder or zip to audit")
    if args.cluster is not None and args.jobs:
        parser.error("--jobs does not go with --cluster, whose workers set the pace")
    if args.worksheet is not None and (len(args.files) > 1 or args.files == [STANDARD_INPUT]):
        parser.error("a worksheet belongs to one report: name just that file")
    with Sandbox(Job(AUDIT_FUNCTION, args.timeout)) as sandbox:
        if args.cluster is None:
            sandbox.warm_up()
        return _run(parser, args, sandbox)


def _run(parser: argparse.ArgumentParser, args: argparse.Namespace, sandbox: Sandbox) -> int:
    from auditor.batch.inputs import Inputs
    from auditor.cli.destination import Destination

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
