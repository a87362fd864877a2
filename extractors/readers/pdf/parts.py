"""Parts of a PDF that lie outside its pages' text and may hold results."""

import re
from collections.abc import Iterator

import pypdfium2
import pypdfium2.raw as raw

from extractors.document import Gap
from extractors.readers.relevance import mentions_exposure

_DOCUMENT_ENDINGS = (".pdf", ".doc", ".docx", ".xls", ".xlsx", ".xlsm", ".csv", ".rtf", ".odt", ".ods")


def outside_pages(pdf: pypdfium2.PdfDocument, *, is_about_exposure: bool) -> Iterator[Gap]:
    if pdf.get_formtype() == raw.FORMTYPE_XFA_FULL:
        yield Gap(None, "its content is an XFA form, which is not read: print it to PDF from Acrobat")
    for index in range(pdf.count_attachments()):
        name = pdf.get_attachment(index).get_name()
        is_document = name.lower().endswith(_DOCUMENT_ENDINGS) and not re.search("photo|logo|signature", name, re.I)
        # A portfolio is one page that stands for its attachments.
        if is_document and (is_about_exposure or len(pdf) == 1 or mentions_exposure(name.replace("_", " "))):
            yield Gap(None, f"the attached file {name} was not read: save it, and audit it too")
