"""Opens zip files within limits. Members are read into memory and never written anywhere."""

import copy
import io
import zipfile
from typing import IO, cast

from auditor.files import MAX_FILE_BYTES, MEGABYTE, RefusedError

MAX_NESTING = 4
MAX_MEMBERS = 200_000
MAX_INDEX_BYTES = 32 * MEGABYTE
# A zip, with the zips inside it, may unpack to this many times its size, and always to the size limit of one file.
MAX_EXPANSION = 100

_ENCRYPTED = 0x1
# zipfile holds all that one read expands to, which for LZMA can be thousands of times what was asked for.
_LZMA_READ_BYTES = 4096
_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA)


class Allowance:
    """What one zip file and all zips inside it may still unpack."""

    def __init__(self, packed_size: int) -> None:
        self._limit = self._bytes = max(MAX_FILE_BYTES, MAX_EXPANSION * packed_size)
        self._members = MAX_MEMBERS

    def spend(self, members: list[zipfile.ZipInfo]) -> None:
        """Stated sizes can be trusted here, because a member is never read past its stated size."""
        size = sum(member.file_size for member in members)
        if len(members) > self._members:
            raise RefusedError(f"the zip holds more than the limit of {MAX_MEMBERS:,} files")
        if size > self._bytes:
            raise RefusedError(f"the zip unpacks to more than its limit of {self._limit // MEGABYTE:,} MB")
        self._bytes -= size
        self._members -= len(members)


def open_zip(file: IO[bytes]) -> zipfile.ZipFile | None:
    """None if it is damaged."""
    guarded = _IndexGuard(file)
    try:
        archive = zipfile.ZipFile(cast(IO[bytes], guarded))
    except RefusedError:
        raise
    except Exception:
        return None
    guarded.armed = False
    return archive


def is_office_file(archive: zipfile.ZipFile) -> bool:
    """Word, Excel and OpenDocument files are zips, but each is one document."""
    return not {"word/document.xml", "[Content_Types].xml", "mimetype"}.isdisjoint(archive.namelist())


def members_of(archive: zipfile.ZipFile) -> list[zipfile.ZipInfo]:
    files = (member for member in archive.infolist() if not member.filename.endswith("/"))
    return sorted(files, key=lambda member: member.filename.split("/"))


def read_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo, size: int) -> bytes:
    """The first `size` bytes. Raises RefusedError."""
    if member.flag_bits & _ENCRYPTED:
        raise RefusedError("it is locked with a password inside the zip")
    if member.compress_type not in _METHODS:
        raise RefusedError("its compression method is not supported; unpack the zip first")
    step = _LZMA_READ_BYTES if member.compress_type == zipfile.ZIP_LZMA else MEGABYTE
    size = min(size, member.file_size)
    content = io.BytesIO()
    try:
        with _open_member(archive, member) as stream:
            while content.tell() < size:
                if not content.write(stream.read(min(step, size - content.tell()))):
                    raise EOFError
    except Exception as error:  # Each decompressor has errors of its own.
        raise RefusedError("it is damaged inside the zip") from error
    return content.getvalue()


def _open_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> IO[bytes]:
    if member.compress_type != zipfile.ZIP_BZIP2:
        return archive.open(member)
    import bz2

    # zipfile would expand a few kilobytes of bzip2 to gigabytes in one step. BZ2File stops at what is asked for.
    packed = copy.copy(member)
    packed.compress_type, packed.file_size = zipfile.ZIP_STORED, member.compress_size
    del packed.CRC
    return bz2.BZ2File(archive.open(packed))


class _IndexGuard:
    """zipfile reads the whole list of members at once, and builds an object for each before they can be counted."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self.seek, self.tell, self.seekable = file.seek, file.tell, file.seekable
        self.armed = True

    def read(self, size: int = -1) -> bytes:
        if self.armed and size > MAX_INDEX_BYTES:
            raise RefusedError(f"the zip's list of files is over the limit of {MAX_INDEX_BYTES // MEGABYTE} MB")
        return self._file.read(size)
