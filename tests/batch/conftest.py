import io
import json
import os
import subprocess
import sys
import time
import zipfile
from pathlib import Path
from typing import NamedTuple

import psutil
import pytest

from auditor.cli import audit, main
from tests.batch import fakes

PROJECT = Path(__file__).parents[2]
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals, links or devices")


class Ran(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def reports(self):
        return [json.loads(line) for line in self.out.splitlines()]

    @property
    def statuses(self):
        return [(report["file"].replace(os.sep, "/"), report["status"]) for report in self.reports]


class Calls:
    """What the stand-in engine was asked to audit, and in which processes."""

    def __init__(self, folder):
        self._folder = folder

    def names(self):
        return sorted(path.read_text("utf-8") for path in self._folder.iterdir())

    def pids(self, name=None):
        paths = (path for path in self._folder.iterdir() if name in (None, path.read_text("utf-8")))
        return {int(path.name.split("-")[0]) for path in paths}

    def clear(self):
        for path in self._folder.iterdir():
            path.unlink()


@pytest.fixture
def calls(tmp_path, monkeypatch):
    """Works in an empty folder, with the stand-in engine."""
    for name in ("calls", "work"):
        (tmp_path / name).mkdir()
    monkeypatch.chdir(tmp_path / "work")
    monkeypatch.setenv(fakes.LOG_VARIABLE, str(tmp_path / "calls"))
    monkeypatch.setenv("PYTHONPATH", str(PROJECT))
    monkeypatch.setattr(audit, "AUDIT_FUNCTION", fakes.FUNCTION)
    return Calls(tmp_path / "calls")


@pytest.fixture
def cli(calls, capsys):
    def run(*arguments):
        try:
            code = main(list(arguments))
        except SystemExit as stop:
            code = stop.code
        return Ran(code, *capsys.readouterr())

    return run


@pytest.fixture
def start(calls):
    """Starts the command, or another script, as a process of its own, and ends it after the test."""
    started = []

    def run(*arguments, before="", script=None, **popen):
        script = script or (
            f"import sys, signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n{before}\n"
            f"from auditor.cli import audit, main; audit.AUDIT_FUNCTION = {fakes.FUNCTION!r}; sys.exit(main())"
        )
        popen = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | popen
        started.append(subprocess.Popen([sys.executable, "-c", script, *arguments], **popen))
        return started[-1]

    yield run
    for process in started:
        with process:
            process.kill()


def lay_out(files):
    for name, content in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_bytes(content.encode() if isinstance(content, str) else content)


def zipped(members, method=zipfile.ZIP_DEFLATED):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return packed.getvalue()


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)


def is_running(pid):
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
