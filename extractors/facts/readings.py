"""Which of a document's numbers are the product's power, gain, distance or operating frequency."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from extractors.facts.stated import Frequency, Statement, TableId
from extractors.facts.words import cues_in, port_in, without_ports
from extractors.figures import Figure, Role, Tag
from extractors.lexicon import read_label, regulator_in
from extractors.mentions.unit_words import Dimension, dimension_of
from extractors.names import radios_in
from extractors.patterns import lazy

_DETECTOR = lazy(r"(?i)\b(?:peak|average|avg)\b")
# "… below 20 mW", or the right side of "11.6 dBm < 13.01 dBm".
_BOUND = lazy(r"(?i)(?:\b(?:below|under|above)|(?:dBm|W)\)?\s?[<＜≤])\s?$")
_RANGE = lazy(r"(?<![\d.])(1|3|10|30|300) ?m(?:et(?:er|re)s?)?\b")
_LEAST_DBI, _MOST_DBI = -40, 50
_LEAST_DBM, _MOST_DBM = -70, 70
# An emission this strong is a transmitter's own signal.
_LEAST_FUNDAMENTAL_DBUV = 40


@dataclass(frozen=True, slots=True, eq=False)
class Reading:
    """A figure that a document states of the product."""

    figure: Figure
    naming: tuple[str, ...]  # the words that may name its radio, the nearest first
    frequencies: tuple[Frequency, ...] = ()
    table: TableId | None = None
    chain: str | None = None  # its antenna port, if the table has several
    peers: str = ""  # what it shares with the readings of the other ports
    cues: frozenset[str] = frozenset()
    column: str = ""
    is_result: bool = False  # it stands in a test, not in the description of the product
    range_m: float = 3  # at which a field strength was measured


def readings(found: Iterable[Statement]) -> Iterator[Reading]:
    for statement in found:
        if role := _role(statement):
            yield reading_of(statement, role)


def _role(statement: Statement) -> Role | None:
    match dimension_of(statement.unit):
        case Dimension.POWER:
            return _power(statement)
        case Dimension.GAIN if statement.unit != "numeric":
            return Role.GAIN if _is_gain(statement) else None
        case Dimension.DECIBEL:
            named = read_label(statement.own or statement.row or statement.column).has("gain")
            return Role.GAIN if named and _is_gain(statement) and "supposed" not in cues_in(statement.header) else None
        case Dimension.E_FIELD if statement.unit == "dBµV/m":
            return Role.EMISSION if _is_emission(statement) else None
        case Dimension.LENGTH:
            return Role.DISTANCE if _is_separation(statement) else None
        case Dimension.FREQUENCY:
            return Role.FREQUENCY if _is_operating(statement) else None
    return None


def _cues(*texts: str) -> frozenset[str]:
    return frozenset().union(*map(cues_in, texts))


def _is_supposed(statement: Statement) -> bool:
    """It is a rule's figure or an example."""
    if "supposed" in _cues(*statement.labels) or statement.after.lower().startswith(("limit", "or less", "are used")):
        return True
    if _BOUND.search(statement.before[-20:]):
        return True
    # Under the heading "Limit" stands a table of results only if it has a column for the limit.
    is_under_limit = "rule" in cues_in(statement.setting.heading) and statement.setting.subject != "product"
    return is_under_limit and "supposed" not in cues_in(statement.header)


def _power(statement: Statement) -> Role | None:
    setting, cues = statement.setting, _cues(*statement.labels)
    if "not_power" in cues or _is_supposed(statement):
        return None
    if "raw" in cues and (setting.subject != "power" or cues_in(statement.header) & {"corrected", "substitution"}):
        return None
    if statement.unit == "dBm" and not _LEAST_DBM < statement.quantity.number < _MOST_DBM:
        return None
    if setting.subject == "other" and "output" not in cues:
        return None
    labels = [read_label(words) for words in statement.labels]
    in_results = statement.table is not None and setting.subject == "power" and bool(statement.column)
    if not (in_results or any(label.has("power", "eirp", "erp") for label in labels)):
        return None
    return {"eirp": Role.EIRP, "erp": Role.ERP}.get(_measure(statement) or "", Role.POWER)


def _measure(statement: Statement) -> str | None:
    """Conducted, EIRP or ERP, if the nearest words that name any of them name just one."""
    for words in (*statement.labels, statement.after[:12], statement.setting.caption, statement.setting.section):
        if named := [name for name in ("conducted", "eirp", "erp") if read_label(words).has(name)]:
            return named[0] if len(named) == 1 else None
    header = read_label(statement.header)
    return "conducted" if _is_total(statement) and header.has("conducted") and not header.has("eirp", "erp") else None


def _is_total(statement: Statement) -> bool:
    if "total" in cues_in(statement.column) and not port_in(statement.column):
        return True
    return "total" in _cues(statement.row, statement.names)


def _is_gain(statement: Statement) -> bool:
    if not _LEAST_DBI < statement.quantity.number < _MOST_DBI or _is_supposed(statement):
        return False
    if "not_gain" in _cues(statement.own, statement.row, statement.column) or "substitution" in cues_in(
        statement.header
    ):
        return False
    if "instrument" in cues_in(statement.names) or "calibration" in cues_in(statement.header):
        return False
    # The tables of other tests list the lab's antennas.
    return not (statement.setting.subject == "other" and statement.column and "supposed" in cues_in(statement.header))


def _is_emission(statement: Statement) -> bool:
    if "not_field" in _cues(*statement.labels) or "supposed" in _cues(*statement.labels):
        return False
    return statement.quantity.number > _LEAST_FUNDAMENTAL_DBUV and statement.quantity.step < 1


def _is_separation(statement: Statement) -> bool:
    """The distance to keep between people and the antenna. Manuals garble the sentence, but keep its words."""
    cues = _cues(statement.before, statement.row, statement.quote)
    near = _cues(statement.own[-60:], statement.after[:40])
    if "not_separation" in near or "medical" in cues or statement.quantity.upper is not None:
        return False
    if "exposure" in cues:
        return "person" in cues or read_label(statement.before).has("distance")
    is_kept = "keep" in cues or read_label(f"{statement.row} {statement.before[-120:]}").has("distance")
    return is_kept and "person" in cues and ("radiator" in cues or ("device" in cues and "not_separation" not in cues))


def _is_operating(statement: Statement) -> bool:
    if statement.setting.subject in ("power", "other") or statement.unit == "Hz":
        return False
    if "not_operating" in _cues(statement.own[-40:], statement.row) or _is_supposed(statement):
        return False
    if statement.column and not statement.row:
        return statement.quantity.upper is not None and "operating" in cues_in(statement.column)
    is_named = statement.quantity.upper is not None and bool(radios_in(statement.own)) and len(statement.before) < 40
    return is_named or "operating" in _cues(statement.before[:60], statement.row)


def reading_of(statement: Statement, role: Role) -> Reading:
    quantity, setting = statement.quantity, statement.setting
    figure = Figure(
        text=statement.mention.text,
        number=quantity.number,
        step=quantity.step,
        unit=statement.unit,
        role=role,
        tags=_tags(statement) if role not in (Role.FREQUENCY, Role.DISTANCE, Role.GAIN) else frozenset(),
        upper=quantity.upper,
        regulator=regulator_in(statement.before) if role is Role.DISTANCE else None,
        place=statement.mention.place,
        quote=statement.quote,
    )
    own = (statement.own, statement.after, statement.before, f"{statement.row} {statement.names}", statement.column)
    is_result = role is not Role.FREQUENCY and (setting.subject == "power" or bool(statement.column))
    above = (setting.caption, setting.heading, setting.section) if is_result else (setting.heading,)
    where = f"{statement.row} {statement.names} | {statement.column}"
    port = port_in(where)
    cues = _cues(where, statement.own, *above)
    return Reading(
        figure,
        tuple(words for words in (*own, *above) if words.strip()),
        statement.frequencies or (setting.frequencies if is_result else ()),
        statement.table,
        chain="total" if _is_total(statement) else port,
        peers=without_ports(where),
        cues=cues,
        column=statement.column,
        is_result=is_result,
        range_m=_range(statement) if role is Role.EMISSION else 3,
    )


def _range(statement: Statement) -> float:
    """Three metres, unless the words beside a field strength say otherwise."""
    found = _RANGE.search(" ".join((*statement.labels, statement.after[:20], statement.setting.caption)))
    return float(found[1]) if found else 3


def _tags(statement: Statement) -> frozenset[Tag]:
    quantity, setting = statement.quantity, statement.setting
    around = (*statement.labels, statement.after[:20], statement.names, setting.caption, setting.section)
    around += (" ".join(_DETECTOR.findall(statement.header)),) if _is_total(statement) else ()
    # A heading that names both says nothing.
    detectors = next((found for words in around if (found := _detectors(words))), frozenset[Tag]())
    tags = set(detectors) if len(detectors) == 1 else set()
    if _measure(statement) == "conducted":
        tags.add(Tag.CONDUCTED)
    if any(Tag.TUNE_UP in read_label(words).tags for words in statement.labels):
        tags.add(Tag.TUNE_UP)
    is_round = quantity.step >= 1 or (statement.unit == "W" and quantity.step >= 0.1)
    if is_round or "rated" in _cues(*statement.labels):
        tags.add(Tag.NOMINAL)
    return frozenset(tags)


def _detectors(words: str) -> frozenset[Tag]:
    if "average" in cues_in(words) or "burst" in words.lower():
        return frozenset({Tag.AVERAGE})
    return read_label(words).tags & {Tag.PEAK, Tag.AVERAGE}
