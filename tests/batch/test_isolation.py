"""One file never stops a run, and a stopped run leaves no process."""

import json
import signal

import pytest

from auditor.batch.isolation import CallError, Job, Sandbox
from auditor.models import Options
from tests.batch import fakes
from tests.batch.conftest import is_running, lay_out, posix_only, wait_until


def test_each_failure_is_named_and_the_run_goes_on(cli, calls):
    words = ["crash", "exhaust", "hang", "bug", "noisy"]
    lay_out({word: word for word in words})
    ran = cli("--format", "json", "--jobs", "1", "--timeout", "1", *words)
    assert [report["message"] for report in ran.reports] == [
        "it crashed its process (exit code 7)",
        "it ran out of memory",
        "it timed out after 1 s (--timeout allows more)",
        "internal error (ZeroDivisionError: float division by zero)",
        None,
    ]
    assert [report["status"] for report in ran.reports] == ["unreadable"] * 4 + ["clean"]
    assert all(len(report["sha256"]) == 64 for report in ran.reports)
    assert (ran.code, len(ran.err.splitlines())) == (2, 4)
    assert not any(map(is_running, calls.pids()))


def test_the_memory_limit_ends_a_child():
    with Sandbox(Job(fakes.FUNCTION, memory=150 * 2**20)) as sandbox, pytest.raises(CallError, match="limit of 150 MB"):
        sandbox.call(b"grab", "a", Options())


@posix_only
def test_a_child_that_the_system_kills_is_put_down_to_memory():
    with Sandbox(Job(fakes.FUNCTION)) as sandbox, pytest.raises(CallError, match="lack of memory"):
        sandbox.call(b"killed", "a", Options())


def test_a_file_is_not_blamed_for_what_an_earlier_one_left_behind():
    with Sandbox(Job(fakes.FUNCTION)) as sandbox:
        assert [sandbox.call(data, "a", Options()).status for data in (b"poison", b"clean")] == ["clean", "clean"]


def test_a_broken_installation_is_named():
    with Sandbox(Job("no_such_engine:audit")) as sandbox, pytest.raises(CallError, match="no_such_engine"):
        sandbox.call(bytes(1_000_000))


@posix_only
def test_ctrl_c_ends_the_children_and_their_helpers(start, calls):
    lay_out({"a": "hang", "b": "helper", "c": "clean"})
    process = start("--jobs", "2", "a", "b", "c")
    wait_until(lambda: "helper" in calls.names() and "a" in calls.names())
    process.send_signal(signal.SIGINT)
    assert process.communicate(timeout=60) == (b"", b"mpe-audit: interrupted\n")
    assert process.returncode == 130
    wait_until(lambda: not any(map(is_running, calls.pids())))


def test_it_needs_no_fork_and_imports_nothing_from_the_audited_folder(start):
    lay_out({"a": "clean", "b": "crash", "c": "error", "pickle.py": "raise SystemExit"})
    like_windows = (
        "sys.path.remove(''); import multiprocessing, os; multiprocessing.set_start_method('spawn')\n"
        "for name in ('fork', 'sched_getaffinity'): os.__dict__.pop(name, None)"
    )
    out, _ = start("--format", "json", "a", "b", "c", before=like_windows).communicate(timeout=60)
    assert [json.loads(line)["status"] for line in out.splitlines()] == ["clean", "unreadable", "findings"]
