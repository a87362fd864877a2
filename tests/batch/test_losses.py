"""Neither a second run nor an absent folder costs a result."""

import json
import os
import shutil
from pathlib import Path

import pytest

from tests.batch.conftest import lay_out, posix_only, wait_until, zipped

ARCHIVE = {"d/1": "clean", "d/2": "manual", "d/sub/3": "error", "d/sub/4": "partial"}
ALL = ["d/1", "d/sub/3", "d/sub/4"]
RESUME = ("--jobs", "1", "-o", "r.json", "--resume")


def written():
    return sorted(json.loads(line)["file"].replace(os.sep, "/") for line in Path("r.json").read_bytes().splitlines())


def outputs():
    return {path.name: path.read_bytes() for path in Path().glob("r.*")}


def empty(folder):
    shutil.rmtree(folder)
    os.mkdir(folder)


def unlistable(folder, monkeypatch):
    listdir = os.listdir

    def refusing(path="."):
        if Path(path) == Path(folder):
            raise PermissionError(13, "Permission denied")
        return listdir(path)

    monkeypatch.setattr(os, "listdir", refusing)


ABSENCES = {
    "renamed": lambda folder, _: os.rename(folder, "../away"),
    "empty": lambda folder, _: empty(folder),
    "littered": lambda folder, _: (empty(folder), lay_out({f"{folder}/.DS_Store": b"\0\1", f"{folder}/Thumbs.db": ""})),
    "unreadable": unlistable,
}


def test_a_second_run_is_told_who_holds_the_file(cli, start, calls):
    lay_out(ARCHIVE | {"d/sub/4": "wait go"})
    first = start("d", *RESUME)
    wait_until(lambda: "4" in calls.names())
    [pid] = {int(word) for word in cli("d/1", *RESUME).err.split() if word.isdigit()}
    assert pid == first.pid or os.name == "nt"
    for second in (cli("d/1", *RESUME), cli("d/1", "-o", os.path.abspath("r.json"))):
        assert (second.code, len(second.err.splitlines())) == (2, 1)
        assert "r.json: another run of mpe-audit is writing it" in second.err
    assert cli("d/1", "-o", "../other.json").code == 0
    Path("go").touch()
    assert first.wait(60) == 1
    assert (written(), sorted(os.listdir())) == (ALL, ["d", "go", "r.json", "r.json.resume"])


def test_the_lock_dies_with_its_process(cli, start, calls):
    lay_out(ARCHIVE | {"d/sub/4": "wait go"})
    first = start("d", *RESUME)
    wait_until(lambda: "4" in calls.names())
    first.kill()
    first.wait(60)
    Path("go").touch()
    assert cli("d", *RESUME).code == 1
    assert (written(), sorted(os.listdir())) == (ALL, ["d", "go", "r.json", "r.json.resume"])


@pytest.mark.parametrize("absence", ABSENCES)
def test_an_absent_folder_is_an_error_and_leaves_any_output_untouched(cli, monkeypatch, absence):
    lay_out(ARCHIVE)
    cli("d", *RESUME)
    Path("r.csv").write_text("earlier")
    before = outputs()
    ABSENCES[absence]("d", monkeypatch)
    for flags in (RESUME, RESUME[:-1], ("-o", "r.csv")):
        ran = cli("d", *flags)
        assert (ran.code, outputs()) == (2, before)
        assert ran.err.startswith("mpe-audit: d: ") and ran.err.endswith("is left as it was\n")


def test_a_folder_that_holds_only_the_results_is_empty(cli):
    lay_out({"1": "clean", "2": "manual"})
    cli(".", *RESUME)
    before = outputs()
    os.remove("1")
    os.remove("2")
    assert (cli(".", *RESUME).code, outputs()) == (2, before)


@pytest.mark.parametrize(("absence", "flags"), [("renamed", RESUME), ("empty", RESUME[:-1]), ("unreadable", RESUME)])
def test_an_absent_folder_among_others_keeps_its_results(cli, monkeypatch, absence, flags):
    lay_out(ARCHIVE | {"e/copy": "clean"})
    cli("d", "e", *RESUME)
    ABSENCES[absence]("d", monkeypatch)
    ran = cli("d", "e", *flags)
    assert (ran.code, written()) == (2, [*ALL, "e/copy"])
    assert "3 earlier results kept" in ran.err


@pytest.mark.parametrize(("absence", "code"), [("renamed", 0), ("littered", 0), ("unreadable", 2)])
def test_an_absent_folder_inside_an_input_keeps_its_results(cli, monkeypatch, absence, code):
    lay_out(ARCHIVE)
    cli("d", *RESUME)
    ABSENCES[absence]("d/sub", monkeypatch)
    ran = cli("d", *RESUME)
    assert (ran.code, written()) == (code, ALL)
    assert "2 earlier results kept" in ran.err


def test_a_renamed_folder_is_not_doubled_and_a_removed_zip_goes(cli):
    lay_out(ARCHIVE | {"d/f.zip": zipped({"in/5": "warning"})})
    cli("d", *RESUME)
    os.rename("d/sub", "d/new")
    os.remove("d/f.zip")
    cli("d", *RESUME)
    assert written() == ["d/1", "d/new/3", "d/new/4"]


def test_resuming_on_one_file_keeps_the_result_of_its_twin(cli):
    lay_out({"d/1": "clean", "d/twin": "clean"})
    cli("d", *RESUME)
    cli("d/1", *RESUME)
    assert written() == ["d/1", "d/twin"]


@posix_only
def test_a_link_to_a_share_that_is_down_keeps_its_results(cli):
    lay_out({"d/1": "clean", "../share/2": "error"})
    os.symlink(os.path.abspath("../share"), "d/share")
    cli("d", *RESUME)
    shutil.rmtree("../share")
    cli("d", *RESUME)
    assert written() == ["d/1", "d/share/2"]
