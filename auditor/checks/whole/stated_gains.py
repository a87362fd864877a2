"""The antenna gains that a report declares outside its calculation, each with the radio and band that it is for."""

import re
from collections.abc import Iterator

from auditor.checks import printed
from auditor.checks.radios.naming import bands_named, families_in, spans_in
from auditor.checks.terms import Leaf
from auditor.checks.whole.evaluation import Evaluation, Row
from auditor.engine.bands import Span
from auditor.engine.physics import DIPOLE_GAIN
from extractors.figures import POWERS, RESULTS, Figure, Role, Tag
from extractors.frozen import frozen
from extractors.names import RADIOS
from extractors.patterns import lazy

_NOT_THE_ANTENNAS = lazy(
    r"permit|permissible|allow|up to|exceed|\bmust\b|\bshall\b|\bmay\b|\bif\b|limits?\b|(?:less|greater|more"
    r"|higher) than|[<>≤≥]"
    r"|or (?:less|lower)|directional gain|array|composite|beamforming gain|combined|total|average|\bnet\b|effective"
    r"|\bgps|gnss|horn|\brx\b|receiv|\blna\b|amplifier|processing|example|§|designed to operate|antennas having"
    r"|approved|certified with"
)
# The 2.15 dB of a dipole stand in formulas and conversions.
_OF_A_DIPOLE = lazy(r"dipole has|half.wave|isotropic|\berp\b|=")
_PLAIN_LABEL = lazy(r"(?:\W|\b(?:the|max|maximum|peak|declared|ant|antenna|gain|dbi|dbd|numeric|is|of)\b)*")
_AFTER = lazy(
    r"\s?(?:dB[id]?)?\s?(?:\(([^()]{2,40})\)|(?:for|at|in|on|@)\s?((?:(?! and )[^,;\n]){2,40})"
    r"|([\d.]+ ?[GM]Hz)(?=[,;.]|$))"
)
_BEFORE = lazy(r"(?:.*(?:dB[id]\b(?: ?\([^()]*\))?|[;\n]|\.\s))?(.*)", re.S)
_ONE_OF_SEVERAL = lazy(
    r"\b(?:ant(?:enna)?|chain|port|option|type|model)\.? ?#?(?:[0-8a-d])\b(?![.,]\d| ?db| ?g)|\b(?:main|aux"
    r"|primary|secondary)\b"
    r"|\beach\b|per (?:antenna|chain|element|port)|\b(?:two|three|four|[2-8]) ?(?:\w+ ){0,2}antennas|\b[2-8] ?[x×] ?\d"
)


@frozen(eq=False, slots=False)
class StatedGain:
    figure: Figure
    value: float
    words: str  # those that say whose it is
    radios: frozenset[str]
    spans: tuple[Span, ...]
    of_one_among_several: bool

    def is_for(self, row: Row) -> bool:
        radios = families_in(row.words) | {row.radio} if row.radio else frozenset()
        if self.radios and not self.radios & radios and (radios or not row.lies_in(self.spans)):
            return False
        if bands := bands_named(self.words, row.radio):
            named = bands_named(row.words, row.radio) if row.radio == "cellular" or not row.span else ()
            return bool(set(named) & set(bands)) if named else row.lies_in(band.uplink for band in bands)
        return not self.spans or row.lies_in(self.spans)

    @property
    def is_plain(self) -> bool:
        """Its words say "antenna gain", and nothing on which antenna."""
        return bool(_PLAIN_LABEL.fullmatch(self.words.lower())) and not self.of_one_among_several

    @property
    def specificity(self) -> int:
        return bool(self.radios) + bool(self.spans or bands_named(self.words, "cellular"))


def gain_used(evaluation: Evaluation, row: Row) -> tuple[Leaf, float] | None:
    """The one gain that a row is worked out with, unless its figures are in doubt already."""
    found = row.inputs(Role.GAIN)
    if len(found) != 1 or row.comparison.culprits - {f for f in row.comparison.culprits if f.role in RESULTS}:
        return None
    figure = found[0].figure
    if figure.rival or figure.tags & {Tag.ASSUMED, Tag.INFERRED, Tag.OPERAND}:
        return None
    # Where the result does not come out, it is not known which of the statements the report used.
    if row.comparison.culprits and evaluation.scope.record(figure) is not row.record:
        return None
    value = printed.value_of(figure, found[0].unit)
    return (found[0], value) if value > 0 else None


def stated_gains(evaluation: Evaluation) -> Iterator[StatedGain]:
    scope = evaluation.scope
    radios = {row.radio for row in evaluation.rows}
    for figure in scope.all(Role.GAIN):
        record, passage = scope.record(figure), evaluation.passages.holding(figure.mention)
        if figure.unit not in ("dBi", "dBd", "numeric") or figure.rival or passage is None or passage.is_history:
            continue
        if (
            figure.tags & {Tag.QUOTED, Tag.OPERAND, Tag.DIRECTIONAL, Tag.BOUND, Tag.INFERRED}
            or figure.upper is not None
        ):
            continue
        if evaluation.recomputation.outcome(figure).way or (
            record.table is not None and record.having(*RESULTS, *POWERS)
        ):
            continue
        own = _own_words(figure)
        words = f"{record.section} {record.name} {figure.label} {own}" if record.table is not None else own
        if passage.header is not None and record.table is None and not families_in(words):
            words = f"{passage.text.partition(chr(9))[0]} {words}"
        around = passage.lower if record.table is None else f"{figure.label} {words.lower()}"
        if _NOT_THE_ANTENNAS.search(around) or printed.value_of(figure) <= 0:
            continue
        if abs(printed.value_of(figure) / DIPOLE_GAIN - 1) < 0.005 and _OF_A_DIPOLE.search(around):
            continue
        named = families_in(words) or families_in(passage.text if record.table is None else "")
        headed = (
            record.context.keys & RADIOS if not record.context.caption.lower().startswith("product") else frozenset()
        )
        named = named or (headed if len(headed) == 1 and len(radios) > 1 else frozenset())
        spans = [*spans_in(words), *(_span(f) for f in record.having(Role.FREQUENCY) if record.table is not None)]
        several = Tag.CHAIN in figure.tags or bool(_ONE_OF_SEVERAL.search(f"{around} {words.lower()}"))
        yield StatedGain(figure, printed.value_of(figure), words, named, tuple(spans), several)


def _span(frequency: Figure) -> Span:
    span = printed.as_input(frequency)
    return span.low, span.high


def _own_words(figure: Figure) -> str:
    """In "2.4 GHz: 2 dBi, 5 GHz: 4 dBi" they stand before the number, in "2 dBi (2.4 GHz)" after it."""
    assert figure.mention is not None
    text, start, end = figure.mention.source.text, figure.mention.start, figure.mention.end
    after = _AFTER.match(text, end)
    trailing = (after[1] or after[2] or after[3]) if after else ""
    before = _BEFORE.match(text[max(0, start - 120) : start])
    leading = before[1] if before else ""
    if families_in(trailing) or any(spans_in(trailing)) or bands_named(trailing, "cellular"):
        return f"{leading} {trailing}" if "dB" not in text[max(0, start - 120) : start] else trailing
    return leading
