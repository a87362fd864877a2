"""What a letter says, and in which order. The two writers add only the looks."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from auditor.output.plain import plain

Details = tuple[tuple[str, str | None], ...]
Style = Literal["title", "field", "paragraph", "heading", "query", "statement", "detail", "note", "closing", "record"]


@dataclass(frozen=True)
class Query:
    """`details` are labelled lines, such as Where, Printed, Expected and Clause. Empty ones are left out."""

    statement: str
    title: str | None = None
    details: Details = ()
    request: str | None = None  # what to send back, as it follows "Please send:"


@dataclass(frozen=True)
class Letter:
    subject: str = "RF exposure evaluation"  # as it follows "Review of the"
    addressee: str | None = None
    reviewer: str | None = None
    date: datetime.date = field(default_factory=datetime.date.today)
    about: Details = ()  # the product, its IDs and the report's number
    queries: tuple[Query, ...] = ()
    notes: tuple[str, ...] = ()
    record: Details = ()  # for the foot of the page


class Block(NamedTuple):
    """A paragraph. `lead` is its label, or the number of a query."""

    style: Style
    lines: tuple[str, ...]
    lead: str = ""


def blocks(letter: Letter) -> Iterator[Block]:
    yield _block("title", f"Review of the {letter.subject}")
    yield _block("field", letter.addressee or "The applicant", "To:")
    yield _block("field", written_date(letter.date), "Date:")
    yield from _labelled("field", letter.about)
    yield _block("paragraph", _opening(letter))
    for number, query in enumerate(letter.queries, 1):
        yield _block("query" if query.title else "statement", query.title or query.statement, f"{number}.")
        if query.title:
            yield _block("statement", query.statement)
        yield from _labelled("detail", (*query.details, ("Please send", query.request)))
    if letter.notes:
        yield _block("heading", "For information; no reply is needed")
        yield from (_block("note", note) for note in letter.notes)
    yield _block("closing", f"Kind regards,\n{letter.reviewer or 'The reviewer'}")
    if record := ". ".join(f"{label}: {plain(text)}" for label, text in letter.record if text):
        yield _block("record", record)


def written_date(day: datetime.date) -> str:
    """With the month in words, which reads the same in every country."""
    return f"{day.day} {day:%B} {day.year}"


def _opening(letter: Letter) -> str:
    reviewed, count = f"We have reviewed the {letter.subject} named above", len(letter.queries)
    if not count:
        return f"{reviewed}, and have no queries at present."
    queries = "the query below" if count == 1 else f"the {count} queries below, by their numbers"
    return f"{reviewed}. Please answer {queries}, so that we can complete the review."


def _labelled(style: Style, details: Details) -> Iterator[Block]:
    return (_block(style, plain(text), f"{plain(label).strip()}:") for label, text in details if text and text.strip())


def _block(style: Style, text: str, lead: str = "") -> Block:
    lines = (plain(line).strip() for line in text.split("\n"))
    return Block(style, tuple(filter(None, lines)), lead)
