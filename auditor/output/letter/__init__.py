"""The letter to the applicant or the lab. One model, written as Markdown or as Word with the same text."""

from collections.abc import Iterable
from typing import BinaryIO, TextIO

from auditor.models import Report
from auditor.output.letter.markdown import write_markdown
from auditor.output.letter.model import Letter, Query
from auditor.output.letter.of_report import letter_for

__all__ = ["Letter", "Query", "letter_for", "write_letter", "write_markdown", "write_word"]


def write_letter(reports: Iterable[Report], out: TextIO) -> None:
    """In Markdown, one letter a report."""
    write_markdown(map(letter_for, reports), out)


def write_word(letters: Iterable[Letter], out: BinaryIO) -> None:
    from auditor.output.letter.word import word_document

    out.write(word_document(letters))
