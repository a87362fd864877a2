"""However a fixture is damaged, the real engine gives it a status, and every format can show that."""

import io
import json
import os
import random
import re
import subprocess
import sys
import zipfile
from typing import get_args

from auditor.models import Report, Status
from auditor.output.console import print_report
from auditor.output.letter import write_letter
from auditor.output.spreadsheet import write_csv, write_xlsx
from auditor.output.terminal import make_console
from tests.batch.conftest import PROJECT, zipped

# Set these for a longer search.
SEED = int(os.environ.get("MUTATION_SEED", "1"))
COUNT = int(os.environ.get("MUTATION_COUNT", "120"))

HUGE = [b"9" * 400, b"1e308", b"1E999", b"99999", b"-99999", b"0." + b"0" * 330 + b"1"]
ZERO = [b"0", b"0.000", b"-0", b"-1"]
# The causes that the command gives when the engine raised, crashed or hung.
FAULT = re.compile("a fault in|internal error|crashed|timed out|memory|Traceback")


def cut(data, rng):
    return data[: rng.randrange(len(data))]


def flip(data, rng):
    flipped = bytearray(data)
    for _ in range(rng.choice([1, 10, 100])):
        flipped[rng.randrange(len(flipped))] ^= 1 << rng.randrange(8)
    return bytes(flipped)


def shuffle(data, rng):
    lines = data.splitlines(keepends=True)
    start = rng.randrange(len(lines))
    end = start + rng.choice([5, 20, len(lines)])
    lines[start:end] = rng.sample(lines[start:end], len(lines[start:end]))
    return b"".join(lines)


def replace_numbers(data, rng, values):
    share = rng.choice([0.03, 0.2, 1])
    return re.sub(rb"\d+(?:\.\d+)?", lambda match: rng.choice(values) if rng.random() < share else match[0], data)


def huge(data, rng):
    return replace_numbers(data, rng, HUGE)


def zero(data, rng):
    return replace_numbers(data, rng, ZERO)


def mutate(data, mutation, rng):
    """A Word file is mostly damaged inside, where its checksums do not stop the reader at the door."""
    if not data.startswith(b"PK") or rng.random() < 0.25:
        return mutation(data, rng)
    with zipfile.ZipFile(io.BytesIO(data)) as word:
        parts = {name: word.read(name) for name in word.namelist()}
    return zipped(parts | {"word/document.xml": mutation(parts["word/document.xml"], rng)})


def test_every_mutant_gets_a_status(tmp_path):
    endings = (".pdf", ".txt", ".md", ".html", ".docx")
    fixtures = sorted(path for path in (PROJECT / "fixtures").rglob("*") if path.suffix in endings)
    assert fixtures
    rng = random.Random(SEED)
    pairs = [(fixture, mutation) for fixture in fixtures for mutation in (cut, flip, shuffle, huge, zero)]
    rng.shuffle(pairs)
    for number in range(COUNT):
        fixture, mutation = pairs[number % len(pairs)]
        mutant = mutate(fixture.read_bytes(), mutation, rng)
        (tmp_path / f"{number}-{mutation.__name__}-{fixture.name}").write_bytes(mutant)

    command = [sys.executable, "-m", "auditor", "--format", "json", "--no-ocr", "--timeout", "60", str(tmp_path / "*")]
    ran = subprocess.run(command, cwd=PROJECT, capture_output=True, text=True)
    assert "Traceback" not in ran.stderr
    lines = [json.loads(line) for line in ran.stdout.splitlines()]
    assert len(lines) == COUNT
    assert {line["status"] for line in lines} <= set(get_args(Status))
    assert [(line["file"], line["message"]) for line in lines if FAULT.search(line["message"] or "")] == []
    assert all(line["message"] for line in lines if line["status"] == "unreadable")
    assert any(line["checks"] for line in lines), "no mutant got as far as the recomputation"

    reports = list(map(Report.model_validate, lines))
    console = make_console(io.StringIO())
    for report in reports:
        print_report(report, console)
        assert report.file in console.file.getvalue()
    write_letter(reports, io.StringIO())
    write_csv(reports, io.BytesIO())
    write_xlsx(reports, io.BytesIO())
