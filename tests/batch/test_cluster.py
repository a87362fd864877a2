"""A real Dask scheduler and two workers, on loopback only."""

import importlib.util
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

from auditor.batch.cluster import audit_on_worker
from auditor.batch.isolation import Job
from auditor.models import Options
from tests.batch import fakes
from tests.batch.conftest import is_running, lay_out, wait_until, zipped

NODE = """
import asyncio, sys
from distributed import Scheduler, Worker

async def serve(address=None):
    local = {"host": "127.0.0.1", "dashboard": False, "dashboard_address": "127.0.0.1:0"}
    async with Worker(address, nthreads=1, local_directory=".", **local) if address else Scheduler(**local) as node:
        print(node.address, flush=True)
        await asyncio.sleep(300)

asyncio.run(serve(*sys.argv[1:]))
"""


@pytest.mark.skipif(not importlib.util.find_spec("distributed"), reason="needs the cluster extra")
def test_results_equal_a_local_run_though_a_worker_is_killed(cli, start, calls, tmp_path):
    gate = tmp_path / "go"
    lay_out({f"d/{number:02}": f"error {number}" for number in range(20)} | {"d/05": f"wait {gate}"})
    lay_out({"d/f.zip": zipped({"a": "crash", "b": "manual", "c": "error 1", "d": "clean " + "x" * 12_000_000})})
    # The nodes work in another folder, where the inputs' relative names lead nowhere.
    elsewhere = {"script": NODE, "cwd": tmp_path, "stderr": subprocess.DEVNULL}
    scheduler = start(**elsewhere)
    address = scheduler.stdout.readline().decode().strip()
    assert address.startswith("tcp://127.0.0.1:")
    workers = [start(address, **elsewhere) for _ in range(2)]
    for worker in workers:
        assert worker.stdout.readline()

    run = start("d", "--format", "json", "--cluster", address, "-o", "remote.json")
    wait_until(lambda: "05" in calls.names())
    [child] = calls.pids("05")
    [victim] = [worker for worker in workers if worker.pid in (p.pid for p in psutil.Process(child).parents())]
    victim.kill()
    wait_until(lambda: not is_running(child))
    gate.touch()
    _, summary = run.communicate(timeout=120)
    assert calls.names().count("05") == 2

    local = cli("d", "--format", "json", "-o", "local.json")
    assert Path("remote.json").read_bytes() == Path("local.json").read_bytes()
    assert len(Path("remote.json").read_bytes().splitlines()) == 23
    assert (run.returncode, summary.decode().splitlines()) == (local.code, local.err.splitlines())

    lay_out({"slow": "hang"})
    run = start("slow", "--cluster", address)
    wait_until(lambda: "slow" in calls.names())
    scheduler.kill()
    [line] = run.communicate(timeout=120)[1].splitlines()
    assert (run.returncode, b"the connection was lost" in line) == (2, True)


def test_without_the_extra_the_install_command_is_given(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    ran = cli("a.pdf", "--cluster", "none")
    assert (ran.code, len(ran.err.splitlines())) == (2, 1)
    assert ".[cluster]" in ran.err


def test_a_worker_of_another_version_refuses():
    with pytest.raises(ValueError, match=r"this machine has 0\.0\.1"):
        audit_on_worker("0.0.1", Job(fakes.FUNCTION), b"clean", "a", Options())
