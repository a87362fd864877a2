"""Opens the zip of a Word or Excel file and parses its parts, within limits."""

import io
import lzma
import posixpath
import re
import zipfile
import zlib
from xml.etree.ElementTree import Element, ParseError, TreeBuilder, XMLParser

from extractors.document import UnreadableError
from extractors.readers.sizes import MAX_ELEMENTS, MAX_NESTING, MAX_UNPACKED_BYTES, refuse_above

_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, ValueError, NotImplementedError)
_OTHER_KINDS = (
    ("xl/workbook.bin", "a binary Excel workbook, which is not read: save it as .xlsx"),
    ("ppt/", "a PowerPoint file, which is not read: save it as PDF"),
    ("content.xml", "an OpenDocument file, which is not read: save it as .docx, .xlsx or PDF"),
)


def setting(element: Element | None, path: str, name: str = "val") -> str | None:
    """An attribute of the element at `path`: None without the element, empty without the attribute."""
    found = None if element is None else element.find(path)
    return None if found is None else found.get(name, "")


def is_on(element: Element | None, path: str) -> bool:
    """For a switch that is an element, whose mere presence turns it on."""
    return setting(element, path) not in (None, "0", "false", "off")


def is_true(attribute: str | None) -> bool:
    return attribute in ("1", "true", "on")


def count(value: str | None, default: int) -> int:
    return int(value) if value and re.fullmatch(r"\d{1,12}", value) else default


class _Builder(TreeBuilder):
    """Drops namespaces, so that strict and transitional files look alike."""

    depth = 0
    elements = 0

    def start(self, tag: str, attrs: dict[str, str], /) -> Element:
        self.depth += 1
        self.elements += 1
        refuse_above(self.elements, MAX_ELEMENTS, "XML elements in an Office file")
        refuse_above(self.depth, MAX_NESTING, "levels of nesting in an Office file")
        return super().start(_local(tag), {_local(name): value for name, value in attrs.items()})

    def end(self, tag: str, /) -> Element:
        self.depth -= 1
        return super().end(_local(tag))

    def doctype(self, name: str, public_id: str, system_id: str) -> None:
        raise UnreadableError("an Office file that declares a DTD or XML entities, which Office never writes")


def _local(name: str) -> str:
    return name.rpartition("}")[2]


class Package:
    def __init__(self, data: bytes) -> None:
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        except _DAMAGE as error:
            raise UnreadableError("a damaged or truncated Word, Excel or zip file") from error
        self._names = set(self._zip.namelist())
        self._unpacked = 0
        self.kind = "Office"
        targets = [target for kind, target in self.related("").values() if kind == "officeDocument"]
        self.main = next(
            (name for name in [*targets, "word/document.xml", "xl/workbook.xml"] if name in self._names), ""
        )
        if not self.main or self.main.startswith("ppt/") or self.main.endswith(".bin"):
            causes = (cause for prefix, cause in _OTHER_KINDS if any(name.startswith(prefix) for name in self._names))
            raise UnreadableError(next(causes, "a zip archive that is not a Word file or an Excel workbook"))
        self.kind = "Excel" if self.main.startswith("xl/") else "Word"

    def related(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and name of each part inside the package that `part` refers to, by relationship id."""
        folder, name = posixpath.split(part)
        return {
            link.get("Id", ""): (
                link.get("Type", "").rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, link.get("Target", ""))).lstrip("/"),
            )
            for link in self.xml(posixpath.join(folder, "_rels", f"{name}.rels"))
            if link.get("TargetMode") != "External"
        }

    def read(self, name: str) -> bytes:
        """Empty if there is no such part."""
        if name not in self._names:
            return b""
        try:
            with self._zip.open(name) as part:
                data = part.read(MAX_UNPACKED_BYTES - self._unpacked + 1)
        except RuntimeError as error:
            raise UnreadableError("a password-locked or unsupported zip file") from error
        except _DAMAGE as error:
            raise UnreadableError(f"a damaged or truncated {self.kind} file") from error
        self._unpacked += len(data)
        refuse_above(self._unpacked, MAX_UNPACKED_BYTES, "unpacked bytes in an Office file")
        return data

    def xml(self, name: str) -> Element:
        if name not in self._names:
            return Element("missing")
        data = self.read(name)
        parser = XMLParser(target=_Builder())
        try:
            # In pieces, so that a refusal stops the parser at once.
            for start in range(0, len(data), 65536):
                parser.feed(data[start : start + 65536])
            root: Element = parser.close()
        except (ParseError, LookupError, ValueError) as error:
            raise UnreadableError(f"a damaged {self.kind} file: its XML is not well formed") from error
        return root
