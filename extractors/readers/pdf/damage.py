"""Finds pages whose content is damaged. pdfium shows what it can of them, and says nothing."""

import contextlib
import io
import re
import zlib
from collections.abc import Iterator, Sequence
from typing import Any

import pypdfium2
import pypdfium2.raw as raw

_STREAM = re.compile(rb"stream(?:\r\n?|\n)")
_NO_CONTENT = rb"/(?:Image|Length1|Type1C|CIDFontType0C|OpenType|XRef|ObjStm|Metadata|EmbeddedFile|FunctionType|N)\b"
_FILTER = rb"/(\w+Decode|Fl|A85)\b"
_OPERAND = (
    rb"(?s)\bBI\s.*?\sEI\b|\((?:[^\\()]|\\.|\((?:[^\\()]|\\.|\([^()]*+\))*+\))*+\)|<<|>>|<[\s\da-fA-F]*+>|%[^\r\n]*+"
    rb"|/[^\s/\[\]<>()]*+|[\[\]]|(?<![A-Za-z])[-+.\d]{1,40}(?![.\d])"
)
_OPERATORS = frozenset(
    b"b B b* B* BDC BMC BT BX c cm CS cs d d0 d1 Do DP EMC ET EX f F f* G g gs h i j J K k l m M MP n q Q re RG rg ri "
    b"s S SC sc SCN scn sh T* Tc Td TD Tf Tj TJ TL Tm Tr Ts Tw Tz v w W W* y ' \" true false null".split()
)
_LIST_OF_STREAMS = rb"/(?:Contents\s*\[|XObject\s*<<)([^\]>]*+)"
_TEXT_MARK = rb"[BE]T(?<!\S..)(?!\S)"
_PRINTABLE = bytes(range(32, 127)) + b"\0\t\r\n"
_TAIL, _LAST_BYTES = 2_000, 16
_MOST_INFLATED = 64_000_000
_FLUSH_MARK = b"\x00\x00\xff\xff"


def damaged_pages(data: bytes, pdf: pypdfium2.PdfDocument, empty: Sequence[int]) -> list[int]:
    """`empty` are the pages that show nothing. All pages are looked into only if some stream in the file is broken."""
    if raw.FPDF_GetSecurityHandlerRevision(pdf) != -1:
        pdf.save(unlocked := io.BytesIO(), flags=raw.FPDF_REMOVE_SECURITY)
        data = unlocked.getvalue()
    is_suspect = _is_suspect(data)
    numbers = range(1, len(pdf) + 1) if is_suspect else empty
    return list(_confirmed(data, numbers)) if numbers else []


def _is_suspect(data: bytes) -> bool:
    """Looks at every stream that may be a page's content, and at the lists of them, without parsing the file."""
    position = unfinished = 0
    present: set[bytes] = set()
    wanted: set[bytes] = set()
    while found := _STREAM.search(data, position):
        between = data[position : found.start()]
        wanted.update(_listed_streams(between))
        before, _, header = between.rpartition(b" obj")
        present.update(re.findall(rb"(\d+)\s+\d+\s*$", before[-24:]))
        end = data.find(b"endstream", found.end())
        position = len(data) if end < 0 else end + len(b"endstream")
        if re.search(_NO_CONTENT, header):
            continue
        filters = re.findall(_FILTER, header)
        try:
            content = _decoded(filters, data[found.end() : end]) or b""
        except (ValueError, zlib.error):
            return True
        # What passed its checksum is as its writer left it, and gets only a glance at its ends.
        if b"BT" in content and (not filters or _ends_in_noise(content)) and _has_garbage(content):
            return True
        unfinished += _texts_left_open(content) if b"Tj" in content or b"TJ" in content else 0
    return unfinished > 0 or not present.issuperset([*wanted, *_listed_streams(data[position:])])


def _listed_streams(objects: bytes) -> Iterator[bytes]:
    for listed in re.findall(_LIST_OF_STREAMS, objects):
        yield from re.findall(rb"(\d+)\s+\d+\s+R|null", listed)


def _ends_in_noise(content: bytes) -> bool:
    return b" Tf" in content and bool(content[-_LAST_BYTES:].translate(None, _PRINTABLE))


def _texts_left_open(content: bytes) -> int:
    """A page's content may be cut into streams anywhere, so one may close the text that another has opened."""
    first, last = re.search(_TEXT_MARK, content), re.findall(_TEXT_MARK, content[-_TAIL:])
    return (last[-1:] == [b"BT"]) - (first is not None and first[0] == b"ET")


def _decoded(filters: list[bytes], stream: bytes) -> bytes | None:
    """None for a rare filter. Raises ValueError or zlib.error."""
    for name in filters:
        if name in (b"ASCII85Decode", b"A85"):
            import base64

            stream = base64.a85decode(stream.strip().removeprefix(b"<~").partition(b"~")[0])
        elif name in (b"FlateDecode", b"Fl"):
            stream = _inflated(stream) if stream.strip() else b""
        else:
            return None
    return stream


def _inflated(stream: bytes) -> bytes:
    """Some writers leave out the checksum or the last block, and nothing is lost by that."""
    inflater = zlib.decompressobj(-zlib.MAX_WBITS)
    content = inflater.decompress(stream[2:], _MOST_INFLATED)
    checksum = inflater.unused_data[:4]
    is_cut_off = not (inflater.eof or inflater.unconsumed_tail or stream.rstrip(b"\r\n").endswith(_FLUSH_MARK))
    is_altered = len(checksum) == 4 and checksum.strip(b"\0\r\n") and checksum != zlib.adler32(content).to_bytes(4)
    if is_cut_off or is_altered or int.from_bytes(stream[:2]) % 31:
        raise ValueError("damaged")
    return content


def _has_garbage(content: bytes) -> bool:
    """Or whether it was wiped with zeros, or breaks off in the middle of its text."""
    operators = re.sub(_OPERAND, b" ", content.rstrip(b"\0\r\n ") or content[_LAST_BYTES:]).split()
    is_cut_off = next((name for name in reversed(operators) if name in (b"BT", b"ET")), None) == b"BT"
    return is_cut_off or not _OPERATORS.issuperset(operators)


def _confirmed(data: bytes, numbers: Sequence[int]) -> Iterator[int]:
    import logging

    from pypdf import PdfReader

    logging.getLogger("pypdf").addHandler(logging.NullHandler())
    pages: Sequence[Any] = ()
    # pypdf has errors of many kinds. What it cannot open at all, pdfium has opened, and that view stands.
    with contextlib.suppress(Exception):
        pages = list(PdfReader(io.BytesIO(data)).pages)
    for number in numbers:
        try:
            if number <= len(pages) and _is_damaged(pages[number - 1]):
                yield number
        except MemoryError:
            raise
        except Exception:
            yield number


def _is_damaged(page: Any) -> bool:
    """Raises for a stream that is missing or cannot be decoded."""
    from pypdf.generic import NullObject

    if isinstance(page.get("/Contents", NullObject()), NullObject):
        return False
    contents = page["/Contents"]
    content = b"\n".join(
        _content(part.get_object()) for part in (contents if isinstance(contents, list) else [contents])
    )
    return any(map(_has_garbage, (content, *_drawn_forms(page, content, set()))))


def _drawn_forms(owner: Any, content: bytes, seen: set[int]) -> Iterator[bytes]:
    with contextlib.suppress(KeyError):
        for name, link in owner["/Resources"]["/XObject"].items():
            if name.encode() in content and (form := link.get_object())["/Subtype"] == "/Form" and id(form) not in seen:
                seen.add(id(form))
                yield (inner := _content(form))
                yield from _drawn_forms(form, inner, seen)


def _content(stream: Any) -> bytes:
    filters = str(stream["/Filter"]) if "/Filter" in stream else ""
    # Only the stored bytes tell: pypdf, too, decodes what it can and goes on.
    content = _decoded(re.findall(_FILTER, filters.encode()), stream._data)
    return bytes(stream.get_data()) if content is None else content
