"""Measures mpe-audit beside its yardsticks on a folder of PDFs, and exits with 1 if a target is missed.

    python -m tests.benchmark FOLDER [--only PART...] [--repeat N] [--busy]
    python -m tests.benchmark FOLDER_OF_FILINGS --only filings

Every figure is of a whole command, from a cold interpreter, without OCR. docs/performance.md gives the method.
"""

import argparse
import compileall
import itertools
import json
import math
import os
import platform
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil
import pypdfium2

import auditor
import extractors

ARCHIVE_FILES = 300
LONG_FILE_PAGES = 20
SHORT_FILE_PAGES = 10
TABLE_SIZE = 400
HEADINGS = [
    "Mode",
    "Frequency (MHz)",
    "Power (dBm)",
    "Gain (dBi)",
    "Distance (cm)",
    "Density (mW/cm²)",
    "Limit (mW/cm²)",
]
AUDIT = [sys.executable, "-m", "auditor", "--no-ocr"]
PLAIN_PDFPLUMBER = """
import sys, pdfplumber
for path in sys.argv[1:]:
    with pdfplumber.open(path) as pdf:
        for page in pdf.pages:
            page.extract_text()
            page.extract_tables()
            page.close()
"""
AUDIT_FILINGS = """
import sys, auditor
for folder in sys.argv[1:]:
    filing = auditor.audit_filing(folder, ocr=False)
    assert filing.message is None, f"{folder}: {filing.message}"
"""


class Benchmark:
    def __init__(self, folder, scratch, repeat, clock):
        self.folder, self.scratch, self.repeat, self.clock = folder, scratch, repeat, clock
        self.missed = False

    def find_reports(self):
        folder = self.folder
        pdfs = sorted(path for path in folder.resolve().iterdir() if path.suffix.lower() == ".pdf")
        if not pdfs:
            sys.exit(f"{folder} holds no PDF")
        # This run also fills the disk cache. A file that fails would be fast for the wrong reason, so it is left out.
        lines = subprocess.run(audit(*pdfs), capture_output=True).stdout.splitlines()
        reports = {Path(report["file"]): report for report in map(json.loads, lines)}
        self.pdfs = [path for path in pdfs if reports[path]["status"] != "unreadable"]
        self.pages = {path: count_pages(path) for path in self.pdfs}
        evaluations = [path for path in self.pdfs if reports[path]["checks"]]
        if not evaluations:
            sys.exit(f"{folder} holds no exposure report")
        short = [path for path in evaluations if self.pages[path] <= SHORT_FILE_PAGES] or evaluations
        self.short = sorted(short, key=self.pages.get)[len(short) // 2]
        print(f"{len(self.pdfs)} of {len(pdfs)} PDFs are readable: {sum(self.pages.values())} pages")
        for path in pdfs:
            if path not in self.pages:
                print(f"  left out: {path.name}: {reports[path]['message']}")
        print(f"{len(evaluations)} hold an evaluation; the short one is {self.short.name}")

    def speed(self):
        if not shutil.which("pdftotext"):
            sys.exit("this part needs pdftotext")
        ours, floor = self.race([audit(*self.pdfs)], [["pdftotext", "-q", "-layout", path, "-"] for path in self.pdfs])
        self.report("audit with --jobs 1 / pdftotext -layout", ours, floor, most=3)

    def plumber(self):
        ours, plumber = self.race([audit(*self.pdfs)], [[sys.executable, "-c", PLAIN_PDFPLUMBER, *self.pdfs]])
        self.report("pdfplumber reading / audit with --jobs 1", plumber, ours, least=8)

    def jobs(self):
        archive = self.archive(self.pdfs, ARCHIVE_FILES)
        one, two = self.race([audit(archive)], [audit(archive, jobs=2)])
        self.report(f"{ARCHIVE_FILES} files: --jobs 1 / --jobs 2", one, two, least=1.6)

    def cold(self):
        ours, plumber = self.race([[*AUDIT, self.short]], [[sys.executable, "-c", "import pdfplumber"]], times=7)
        self.report(f"one PDF of {self.pages[self.short]} pages / import pdfplumber", ours, plumber, most=3)

    def files(self):
        sample = self.pdfs[:: -(-len(self.pdfs) // 50)]
        many, few = (audit(self.archive(sample, times * len(sample))) for times in (10, 1))
        name = f"{10 * len(sample)} files / {len(sample)} files"
        self.report(f"{name}: time", *self.race([many], [few]), most=11)
        self.report(f"{name}: peak memory", peak_megabytes(many), peak_megabytes(few), most=1.3, unit="MB")

    def pages_in_one_file(self):
        copies = -(-LONG_FILE_PAGES // self.pages[self.short])
        many, few = (audit(self.repeated(self.short, times * copies)) for times in (10, 1))
        pages = copies * self.pages[self.short]
        self.report(f"{10 * pages} pages / {pages} pages: time", *self.race([many], [few]), most=11)

    def columns(self):
        self.table_growth("columns, a transmitter each", lambda count: list(zip(*transmitters(count), strict=True)))
        self.table_growth("columns, in two rows", side_by_side)

    def rows(self):
        self.table_growth("rows", transmitters)

    def table_growth(self, what, rows_of):
        many, few = (audit(self.markdown(rows_of(times * TABLE_SIZE))) for times in (10, 1))
        if not json.loads(subprocess.run(few, capture_output=True).stdout)["checks"]:
            sys.exit(f"the table of {TABLE_SIZE} {what} was not audited")
        self.report(f"{10 * TABLE_SIZE} / {TABLE_SIZE} {what}: time", *self.race([many], [few]), most=11)

    def markdown(self, rows):
        lines = (f"| {' | '.join(row)} |" for row in (rows[0], ["---"] * len(rows[0]), *rows[1:]))
        target = Path(tempfile.mkdtemp(dir=self.scratch)) / "table.md"
        target.write_text("\n".join(["# RF exposure evaluation, 47 CFR 1.1310", "", *lines]), "utf-8")
        return target

    def filings(self):
        folders = sorted(path for path in self.folder.iterdir() if path.is_dir())
        pdfs = [path for folder in folders for path in sorted(folder.rglob("*.pdf"))]
        if not pdfs or not shutil.which("pdftotext"):
            sys.exit("this part needs pdftotext, and a folder that holds a folder of PDFs for each filing")
        floor = [["pdftotext", "-q", "-layout", path, "-"] for path in pdfs]
        seconds(floor)  # Fills the disk cache.
        ours, floor = self.race([[sys.executable, "-c", AUDIT_FILINGS, *folders]], floor)
        name = f"{len(folders)} filings of {sum(map(count_pages, pdfs))} pages: audit_filing / pdftotext -layout"
        self.report(name, ours, floor, most=3)

    def race(self, *contenders, times=1):
        """The median time of each list of commands. They take turns, so that a busy spell hits them all."""
        rounds = [[seconds(commands, self.clock) for commands in contenders] for _ in range(times * self.repeat)]
        return [statistics.median(column) for column in zip(*rounds, strict=True)]

    def archive(self, pdfs, count):
        """Copies that differ in a closing comment, so that each is audited."""
        folder = Path(tempfile.mkdtemp(dir=self.scratch))
        for number, path in zip(range(count), itertools.cycle(pdfs)):
            (folder / f"{number:04}.pdf").write_bytes(path.read_bytes() + b"\n%% copy %d\n" % number)
        return folder

    def repeated(self, path, copies):
        target = self.scratch / f"repeated-{copies}.pdf"
        with pypdfium2.PdfDocument(path) as source, pypdfium2.PdfDocument.new() as pdf:
            pdf.import_pages(source, list(range(len(source))) * copies)
            pdf.save(target)
        report = json.loads(subprocess.run(audit(target), capture_output=True).stdout)
        if not report["checks"]:
            sys.exit(f"{copies} copies of {path.name} in one file were not audited: {report['message']}")
        return target

    def report(self, name, above, below, least=None, most=None, unit="s"):
        ratio = above / below
        is_met = (least or 0) <= ratio <= (most or ratio)
        self.missed |= not is_met
        target = f"at least {least}" if least else f"at most {most}" if most else "none"
        measured = f"{above:.2f} {unit} / {below:.2f} {unit}"
        print(f"| {name} | {measured} | {ratio:.2f} | {target}{'' if is_met else ', MISSED'} |", flush=True)


PARTS = {
    "speed": Benchmark.speed,
    "plumber": Benchmark.plumber,
    "jobs": Benchmark.jobs,
    "cold": Benchmark.cold,
    "files": Benchmark.files,
    "pages": Benchmark.pages_in_one_file,
    "columns": Benchmark.columns,
    "rows": Benchmark.rows,
    "filings": Benchmark.filings,
}


def transmitters(count):
    """A header, and rows that are all different and all right."""
    rows = [HEADINGS]
    for number in range(count):
        dbm, dbi = 10 + number % 200 / 10, number // 200 / 10
        density = 10 ** ((dbm + dbi) / 10) / (4 * math.pi * 20**2)
        rows.append([f"Radio {number}", "2437", f"{dbm:.1f}", f"{dbi:.1f}", "20", f"{density:.5f}", "1.000"])
    return rows


def side_by_side(count):
    """Two rows, each with its inputs and then result after result."""
    return [[*row[:5], *row[5:] * (count // 2)] for row in transmitters(2)]


def audit(*paths, jobs=1):
    return [*AUDIT, "--format", "json", "--jobs", str(jobs), *paths]


def count_pages(path):
    with pypdfium2.PdfDocument(path) as pdf:
        return len(pdf)


def processor_time():
    times = os.times()
    return times.children_user + times.children_system


def seconds(commands, clock=time.perf_counter):
    start = clock()
    for command in commands:
        ran = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
        if b"Traceback" in ran.stderr:
            sys.exit(ran.stderr.decode(errors="replace"))
    return clock() - start


def peak_megabytes(command):
    """Resident memory of the command and its children together, sampled every 10 ms."""
    process = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    peak = 0
    while process.poll() is None:
        try:
            peak = max(peak, sum(each.memory_info().rss for each in [process, *process.children(recursive=True)]))
        except psutil.Error:
            continue
        time.sleep(0.01)
    return peak / 2**20


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=[part for part in PARTS if part != "filings"])
    parser.add_argument("--repeat", type=int, default=3, help="rounds to take the median of (default: 3)")
    parser.add_argument("--busy", action="store_true", help="take processor time, not wall time (not on Windows)")
    args = parser.parse_args()
    if not args.folder.is_dir() or args.repeat < 1:
        parser.error("give a folder of PDFs, and at least one round")
    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    # pip compiled pdfplumber when it installed it. An editable install has to be put on the same footing.
    for package in (auditor, extractors):
        compileall.compile_dir(package.__path__[0], quiet=1)
    with tempfile.TemporaryDirectory() as scratch:
        benchmark = Benchmark(
            args.folder, Path(scratch), args.repeat, processor_time if args.busy else time.perf_counter
        )
        if args.only != ["filings"]:
            benchmark.find_reports()
        print("\n| Comparison | Measured | Ratio | Target |\n|---|---|---|---|")
        for name in args.only:
            PARTS[name](benchmark)
    return int(benchmark.missed)


if __name__ == "__main__":
    sys.exit(main())
