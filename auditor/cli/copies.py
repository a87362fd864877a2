"""Writes annotated copies: one to a file, or many into a folder."""

import os
import re
from collections.abc import Iterable

from auditor.batch.inputs import Inputs
from auditor.batch.isolation import CallError, Job, Sandbox
from auditor.batch.run import Outcome
from auditor.cli.destination import Destination, check_writable
from auditor.files import RefusedError, replacing
from auditor.models import Report
from auditor.output.wording import is_audited

_NOT_IN_A_NAME = re.compile(r'[\x00-\x1f\x7f<>:"|?*]')
_MAX_STEM_BYTES = 180


def write_copies(outcomes: Iterable[Outcome], destination: Destination, inputs: Inputs, timeout: float) -> list[str]:
    """Returns a line for each audited report that got no copy."""
    problems = []
    taken: set[str] = set()
    with Sandbox(Job(f"{__name__}:annotate", timeout)) as sandbox:
        sandbox.warm_up()
        for report, named, data, _ in outcomes:
            into_folder = destination.is_folder or inputs.names_several or not named
            folder = _folder(destination) if into_folder else None
            if data is None or not is_audited(report):
                continue
            try:
                copy = sandbox.call(data, report)
                if isinstance(copy, str):
                    raise RefusedError(copy)
                with replacing(_free_path(folder, report.file, taken, inputs)) if folder else destination.open() as out:
                    out.write(copy)
            except (CallError, RefusedError) as error:
                problems.append(f"{report.file}: no annotated copy: {error}")
    return problems


def annotate(data: bytes, report: Report) -> bytes | str:
    """The copy, or why there is none. Runs in a child process, because it parses the file again."""
    from auditor.output.annotated import annotate_pdf

    try:
        return annotate_pdf(report, data)
    except ValueError as error:
        return str(error)


def _folder(destination: Destination) -> str:
    path = destination.path
    means_a_file = path is not None and (os.path.exists(path) or path.lower().endswith(".pdf"))
    if path is None or (means_a_file and not os.path.isdir(path)):
        raise RefusedError("several reports give several annotated copies: add --format pdf --output FOLDER")
    os.makedirs(path, exist_ok=True)
    return path


def _free_path(folder: str, name: str, taken: set[str], inputs: Inputs) -> str:
    """Only the last part of the report's name is used, so a zip member cannot lead out of the folder."""
    stem = os.path.splitext(_NOT_IN_A_NAME.sub("_", re.split(r"[/\\]", name)[-1]))[0]
    stem = stem.encode()[:_MAX_STEM_BYTES].decode(errors="ignore")
    file_name, number = f"{stem}.audited.pdf", 1
    while file_name.casefold() in taken:
        number += 1
        file_name = f"{stem}-{number}.audited.pdf"
    taken.add(file_name.casefold())
    path = os.path.join(folder, file_name)
    check_writable(path, inputs)
    inputs.exclude(path)
    return path
