"""Finished reports by the SHA-256 of their file, kept on disk so that memory does not grow with the archive."""

import os
import pickle
import tempfile
import zlib

from auditor.files import MEGABYTE
from auditor.models import Report


class ReportStore:
    def __init__(self) -> None:
        self._file = tempfile.SpooledTemporaryFile(MEGABYTE)  # noqa: SIM115
        self._places: dict[str, tuple[int, int]] = {}

    def __contains__(self, sha256: str) -> bool:
        return sha256 in self._places

    def __setitem__(self, sha256: str, report: Report) -> None:
        packed = zlib.compress(pickle.dumps(report, pickle.HIGHEST_PROTOCOL), 1)
        self._places[sha256] = self._file.seek(0, os.SEEK_END), len(packed)
        self._file.write(packed)

    def __getitem__(self, sha256: str) -> Report:
        start, size = self._places[sha256]
        self._file.seek(start)
        report: Report = pickle.loads(zlib.decompress(self._file.read(size)))
        return report

    def close(self) -> None:
        self._file.close()
