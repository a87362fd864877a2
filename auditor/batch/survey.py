"""What a run has seen of its inputs, and so which earlier results it may drop."""

import os
from pathlib import Path

from auditor.batch.inputs import Inputs, absolute, is_housekeeping
from auditor.models import Report


class Survey:
    """A result goes only if the run saw its file again, or saw it gone from a folder that still holds files."""

    def __init__(self, inputs: Inputs) -> None:
        self._inputs = inputs
        self._contents: set[str] = set()
        # Hashes of paths, which take less memory.
        self._seen: set[int] = set()
        self._filled: set[Path] = set()
        self._unopened: set[Path] = set()

    def add(self, report: Report) -> None:
        path = path_of(report)
        if was_not_opened(report):
            self._unopened.add(path)
            return
        self._seen.add(hash(path))
        if report.sha256:
            self._contents.add(report.sha256)
        if path.parent not in self._filled and not is_housekeeping(path.name):
            self._filled.update(path.parents)

    def lies_elsewhere(self, earlier: Report) -> bool:
        """Whether it is about a file outside this run's inputs."""
        return not self._inputs.covers(earlier.file) and not self._has_moved(earlier)

    def hiding_place(self, earlier: Report) -> Path | None:
        """The input, or the part of one, that held its file and is now missing, unreadable or empty."""
        path = path_of(earlier)
        if was_not_opened(earlier) or hash(path) in self._seen or not self._inputs.covers(earlier.file):
            return None
        # Outermost first, from the input down to the file.
        places = [place for place in (*reversed(path.parents), path) if self._inputs.covers(str(place))]
        for place in places:
            if place in self._unopened:
                return place
            if place in self._filled:
                continue
            # A file that has gone, or a zip that has gone or changed.
            if place == path or place.suffix.lower() == ".zip" or os.path.isfile(place):
                return None
            return place if place == places[0] or not self._has_moved(earlier) else None
        return None

    def is_error(self, place: Path) -> bool:
        """False for a folder inside an input that is merely gone or empty, which its owner may have meant."""
        return place in self._unopened or self._inputs.is_named(place)

    def _has_moved(self, earlier: Report) -> bool:
        path = path_of(earlier)
        return earlier.sha256 in self._contents and not any(map(os.path.isfile, (path, *path.parents)))


def path_of(report: Report) -> Path:
    return Path(absolute(report.file))


def was_not_opened(report: Report) -> bool:
    return report.status == "unreadable" and not report.sha256
