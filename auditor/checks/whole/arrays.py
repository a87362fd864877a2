"""Correlated signals from several antennas, evaluated with the gain of one."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator

from auditor.checks import describe
from auditor.checks.radios.naming import bands_named, families_in
from auditor.checks.terms import leaves
from auditor.checks.whole.evaluation import Evaluation, Row
from auditor.checks.whole.stated_gains import StatedGain, gain_used, stated_gains
from auditor.engine import physics
from auditor.engine.bands import RadioBand
from auditor.models import Finding
from extractors.figures import Figure, Role, Tag
from extractors.keyed import Keyed
from extractors.metadata.passages import Passage
from extractors.patterns import lazy

_FORMS_A_BEAM = r"(?:beam.?(?:form|steer)\w*|tx.?bf|\bbf\b|(?<![a-z])(?:correlated|coherent(?:ly)?)|\bin phase)"
_BEAM = Keyed(_FORMS_A_BEAM)
_NO_BEAM = lazy(
    rf"(?:\b(?:non|no|not|never|without|w/o|un)\b|n't)[^.;\t]{{0,40}}{_FORMS_A_BEAM}|uncorrelated|non.?(?:tx)?bf"
    rf"|{_FORMS_A_BEAM}[^.;]{{0,30}}\b(?:off|no|not|none|n/a|disabled|unsupported)\b"
)
_OF_THE_RULE = lazy(r"\b(?:if|when|where|whether|for correlated|in case)\b|=|log|microphone|audio|voice|[☐□☒]")
_ALLOWED_FOR = lazy(
    r"(?:array|directional|beam.?forming|bf) gain[^.\n]{0,60}(?:includ|added|account|contain)|back(?:ed|s)?.?off"
    r"|(?:includ|account)\w+[^.\n]{0,40}(?:array|directional|beam.?forming|bf) gain|power[^.\n]{0,30}(?:reduced"
    r"|lowered)"
)
_ONE_CHAIN = lazy(r"siso|\b1 ?tx|\b1 ?[xt] ?1|\bcdd|stbc|\bsdm\b")
_COUNT = lazy(
    r"\b(two|three|four|eight|[2-8]) ?(?:[a-z-]+ ){0,2}(?:antennas|chains|elements)|\b([2-8]) ?(?:tx|t[2-8]r"
    r"|[x×] ?[2-8]\b)"
    r"|(?:antennas|chains|n.?ant)\W{1,4}([2-8])(?![.\d])"
)
_NUMBERS = {"two": 2, "three": 3, "four": 4, "eight": 8}


def single_gains(evaluation: Evaluation) -> Iterator[Finding]:
    text = evaluation.passages.text
    if not _BEAM.search(text) or _ALLOWED_FOR.search(text):
        return
    # Where the gain of the array is spoken of, a plain "antenna gain" may be that.
    of_array = re.search("directional gain|array gain|composite|total gain|combined gain", text)
    stated = [gain for gain in stated_gains(evaluation) if gain.of_one_among_several or not of_array]
    used = {row: found for row in evaluation.rows if (found := gain_used(evaluation, row))}
    labelled = dict.fromkeys(row for row in evaluation.rows if _says_so(row.words.lower()))
    said = None if labelled else next(filter(_is_about_the_product, evaluation.passages.all), None)
    all_single = not stated and not of_array and bool(re.search("gain of each|gain per (?:antenna|element)", text))
    plain: dict[tuple[RadioBand, ...], set[float]] = defaultdict(set)
    for row in (row for row in used if row not in labelled):
        plain[row.bands].add(used[row][1])
    count = _count_in(text)
    arrays: dict[Figure, float] = {}
    rows = []
    for row in labelled or (row for row in used if said and _is_meant(row, said)):
        if row not in used or _adds_an_array(evaluation, row):
            continue
        figure, value = used[row][0].figure, used[row][1]
        if not labelled and max(plain[row.bands]) > 1.4 * value:
            continue  # That other row is the one that forms a beam.
        singles = [gain for gain in stated if gain.is_for(row)]
        is_single = (
            all_single
            or any(math.isclose(gain.value, value, rel_tol=0.015) for gain in singles)
            or Tag.CHAIN in figure.tags
            or bool(re.search(r"\bper\b|each|single|element", figure.label))
            or bool(labelled and row.bands and value in plain[row.bands])
        )
        # Beamforming takes two antennas at least.
        antennas = _count_in(row.words.lower()) or count or (2 if labelled and len(singles) < 2 else None)
        if is_single and (array := _array_gain(value, singles, antennas)):
            arrays[figure] = array
            rows.append(row)
    if rows:
        yield _finding(evaluation, max(rows, key=lambda row: row.ratio), rows, arrays, said)


def _says_so(words: str) -> bool:
    return bool(_BEAM.search(words)) and not _NO_BEAM.search(words)


def _is_about_the_product(passage: Passage) -> bool:
    is_header = passage.header == passage.text and passage.text.count("\t") > 1
    return _says_so(passage.lower) and not is_header and not _OF_THE_RULE.search(passage.lower)


def _is_meant(row: Row, said: Passage) -> bool:
    radios, bands = families_in(said.text), bands_named(said.text, row.radio)
    if _ONE_CHAIN.search(row.words.lower()) or _NO_BEAM.search(row.words.lower()):
        return False
    standards = set(re.findall(r"802\.11 ?([a-z/]+)", said.lower))
    mode = re.search(r"802\.11 ?([a-z]+)", row.words.lower())
    if standards and mode and not any(mode[1] in standard.split("/") for standard in standards):
        return False
    if mode and mode[1] in ("a", "b", "g") and not standards and "correlated" not in said.lower:
        return False  # The older modes form no beam.
    in_band = not bands or row.lies_in(band.uplink for band in bands)
    return in_band and (row.radio in radios if radios and row.radio else row.radio in (None, "wifi"))


def _adds_an_array(evaluation: Evaluation, row: Row) -> bool:
    """Its working has more in it than one gain, or the report has a row with the directional gain."""
    ways = (evaluation.recomputation.outcome(f).way for f in row.record.figures)
    worked = any(
        "directional" in "".join(way.conventions) or any(leaf.figure.role is Role.ANTENNAS for leaf in leaves(way.term))
        for way in ways
        if way
    )
    return worked or bool(row.inputs(Role.ANTENNAS))


def _count_in(text: str) -> int | None:
    found = _COUNT.search(text)
    word = next(filter(None, found.groups())) if found else None
    return (_NUMBERS.get(word) or int(word)) if word else None


def _array_gain(value: float, singles: list[StatedGain], count: int | None) -> float | None:
    if 1 < len(singles) <= 8 and count in (None, len(singles)):
        return physics.correlated_gain(*(gain.value for gain in singles))
    return value * count if count else None


def _finding(
    evaluation: Evaluation, row: Row, rows: list[Row], arrays: dict[Figure, float], said: Passage | None
) -> Finding:
    figure = row.inputs(Role.GAIN)[0].figure
    directional = f"{10 * math.log10(arrays[figure]):.2f} dBi"
    why = f'the report says {describe.where(said.place)}: "{said.quote}"' if said else "the row is beamforming."
    consequence, changes = evaluation.consequence(rows, arrays.get, "that")
    message = (
        f"{row.name} is worked out with the gain of one antenna, {describe.placed(figure)}, but "
        f"{why.replace(' elsewhere:', ':')} The directional gain is {directional}. {consequence}"
    )
    return evaluation.at(
        figure, "array-gain-omitted", message, transmitter=row.transmitter, clause="KDB 662911 D01",
        effect="understated", verdict_changes=changes,
    )  # fmt: skip
