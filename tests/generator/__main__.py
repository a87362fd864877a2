"""Audits a range of generated reports and prints a line for each that falls short."""

import argparse
import sys
import tempfile
from pathlib import Path

import auditor
from tests.generator.case import generate
from tests.generator.judge import shortfalls


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.generator", description=__doc__)
    parser.add_argument("first", type=int, help="first seed")
    parser.add_argument("last", type=int, help="last seed, included")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="leave the reports in this folder, as seed-N.*")
    args = parser.parse_args()
    if args.last < args.first:
        parser.error("the last seed comes before the first")
    sys.stdout.reconfigure(errors="replace")

    seeds, failed = range(args.first, args.last + 1), 0
    with tempfile.TemporaryDirectory() as scratch:
        folder = args.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        for seed in seeds:
            case = generate(seed)
            path = case.write(folder)
            try:
                problems = shortfalls(case, auditor.audit(path))
            except Exception as error:  # one crash must not hide the other seeds
                problems = [f"crashed: {error!r}"]
            if problems:
                failed += 1
                print(f"{seed}: {case.describe()}: {'; '.join(problems)}", flush=True)
    print(f"{len(seeds) - failed} passed, {failed} failed")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())
