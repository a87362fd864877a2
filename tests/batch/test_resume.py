"""After --resume, the file is what an uninterrupted run would have written."""

import json
import os
import signal
from pathlib import Path

import pytest

from auditor.version import __version__
from tests.batch.conftest import is_running, lay_out, posix_only, wait_until

ARCHIVE = {"d/1": "clean", "d/2": "manual", "d/3": "error", "d/4": "partial"}
RESULTS = Path("r.json")
COMMAND = ("d", "--jobs", "1", "-o", "r.json")


def written():
    return [(Path(r["file"]).name, r["status"]) for r in map(json.loads, RESULTS.read_bytes().splitlines())]


@pytest.fixture
def finished(cli, calls):
    lay_out(ARCHIVE)
    assert cli(*COMMAND, "--resume").code == 1
    calls.clear()
    return RESULTS.read_bytes()


def test_only_what_was_cut_off_is_done_again(cli, calls, finished):
    for cut, again in [(0, []), (1, ["4"]), (40, ["4"]), (len(finished) - 4, ["1", "3", "4"])]:
        RESULTS.write_bytes(finished[: len(finished) - cut])
        assert cli(*COMMAND, "--resume").code == 1
        assert (RESULTS.read_bytes(), calls.names()) == (finished, again)
        calls.clear()


def test_changed_new_and_removed_files_are_noticed(cli, calls, finished):
    times = os.stat("d/1")
    lay_out({"d/0": "warning", "d/1": "error ", "d/2": "clean 2"})
    os.utime("d/1", ns=(times.st_atime_ns, times.st_mtime_ns))
    os.remove("d/3")
    cli(*COMMAND, "--resume")
    assert written() == [("0", "findings"), ("1", "findings"), ("2", "clean"), ("4", "partial")]
    assert calls.names() == ["0", "1", "2"]
    assert sorted(os.listdir()) == ["d", "r.json"]


def test_another_version_or_other_options_are_done_again(cli, calls, finished):
    RESULTS.write_bytes(finished.replace(f'"{__version__}"'.encode(), b'"0.0.1"', 1))
    cli(*COMMAND, "--resume")
    assert (RESULTS.read_bytes(), calls.names()) == (finished, ["1"])
    calls.clear()
    cli(*COMMAND, "--resume", "--no-ocr")
    assert RESULTS.read_bytes() == finished.replace(b'"ocr":true}', b'"ocr":false}')
    assert calls.names() == ["1", "2", "3", "4"]


def test_reports_about_other_inputs_stay_and_moved_ones_are_not_doubled(cli, calls, finished):
    lay_out({"5": "warning"})
    cli("5", "-o", "r.json", "--resume")
    os.rename("d", "moved")
    cli("moved", "-o", "r.json", "--resume")
    assert written() == [("5", "findings"), ("1", "clean"), ("3", "findings"), ("4", "partial")]
    assert calls.names() == ["5"]


def test_an_unreadable_file_is_tried_again_and_the_results_may_lie_in_the_folder(cli, calls):
    lay_out({"1": "wait ../go"})
    assert cli(".", "-o", "r.json", "--resume", "--timeout", "0.2").code == 2
    Path("../go").touch()
    assert cli(".", "-o", "r.json", "--resume").code == 0
    assert written() == [("1", "clean")]


@pytest.mark.parametrize("name", ["r.json", "r.json.resume"])
def test_a_foreign_file_is_left_alone(cli, name):
    lay_out(ARCHIVE | {name: '{"schema": 1, "mine": 2}'})
    ran = cli(*COMMAND, "--resume")
    assert (ran.code, len(ran.err.splitlines()), Path(name).read_text()) == (2, 1, '{"schema": 1, "mine": 2}')


@posix_only
@pytest.mark.parametrize(("stop", "earlier"), [("SIGINT", False), ("SIGKILL", False), ("SIGKILL", True)])
def test_a_stopped_run_is_carried_on(cli, start, calls, stop, earlier):
    lay_out(ARCHIVE | {"d/4": "wait go"} | ({"r.json": '{"schema":0,"file":"d/1"}\n'} if earlier else {}))
    growing = Path("r.json.resume") if earlier else RESULTS
    process = start(*COMMAND)
    wait_until(lambda: "4" in calls.names() and b'"d/3"' in growing.read_bytes())
    process.send_signal(signal.Signals[stop])
    _, err = process.communicate(timeout=60)
    assert (b"--resume" in err) == (stop == "SIGINT")
    wait_until(lambda: not any(map(is_running, calls.pids())))
    calls.clear()
    Path("go").touch()
    assert cli(*COMMAND, "--resume").code == 1
    assert (written(), calls.names()) == ([("1", "clean"), ("3", "findings"), ("4", "clean")], ["4"])


@posix_only
def test_a_full_disk_is_one_line_and_is_carried_on(cli, start, calls, finished):
    RESULTS.unlink()
    room = len(finished) - 100
    process = start(*COMMAND, before=f"import resource; resource.setrlimit(resource.RLIMIT_FSIZE, ({room}, {room}))")
    [line] = process.communicate(timeout=60)[1].splitlines()
    assert (process.returncode, RESULTS.stat().st_size) == (2, room)
    assert b"r.json: cannot write it" in line
    calls.clear()
    cli(*COMMAND, "--resume")
    assert (RESULTS.read_bytes(), calls.names()) == (finished, ["4"])
