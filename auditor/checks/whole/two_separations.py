"""A separation that is declared for the product, and is not the one that it is evaluated at."""

import math
from collections.abc import Iterator

from auditor.checks import describe, printed
from auditor.checks.radios.naming import families_in
from auditor.checks.whole.evaluation import Evaluation, Row
from auditor.engine.rules import kdb
from auditor.engine.rules.exemptions import PORTABLE_CM
from auditor.models import Finding
from extractors.figures import RESULTS, Figure, Role, Tag
from extractors.metadata.passages import Passage
from extractors.patterns import lazy

_DECLARES = lazy(
    r"separation|(?:evaluation|assessment|exposure|use|user|installation|declared|minimum|prediction|safety) distance"
    r"|^\W*distance\b|\b(?:from|to|between|of)\b.{0,50}"
    r"\b(?:body|bodies|users?|persons?|people|humans?|public|anyone|antenna|radiator|unit|device|product)\b"
)
_SOMETHING_ELSE = lazy(
    # A rule.
    r"§|\bcfr\b|\bkdb\b|\brss\b|2\.109|1\.13[01]|\bif\b|\bwhen\b|\bwhere\b|defin|classif|categor|threshold"
    r"|exempt|exclusion|appl(?:y|ies|ied)\b|devices\b|transmitters\b|generally|normally|less than|[<≤]|within"
    # Another length.
    r"|measur|chamber|probe|field strength|emission|test site|cable|height|above|dimension|wavelength|λ|range"
    r"|(?:far|near).field|between (?:the |its |any )?(?:two |\w+ and \w+ )?antennas|antenna.to.antenna"
    r"|antenna separation|other (?:antenna|trans)|co-?locat|pacemaker|implant|magnet|calculated|computed|reache"
    r"|complian(?:ce|t) (?:distance|boundary)"
    # Another condition or tier.
    r"|\blimbs?\b|extremit|\bhands?\b|\bhead\b|\bface\b|wrist|occupational|(?<!un)controlled|worker|operator"
    r"|installer|trained|with (?:the|an?) [^.]{0,30}antenna|\bdbi\b|simultan"
)
# These give the class of the device, or a result, unless the manual is said to ask for them.
_OF_A_CLASS = lazy(r"(?:greater|more|further) than|>|beyond|safe(?:ty)? distance")
_CLASS = lazy(r"\bmobile\b|\bportable\b")
_FURTHEST = 4
# An instruction to users is worded like a rule.
_AN_INSTRUCTION = lazy(
    r"manual|\binstall(?:ed)?\b|\bthis (?:equipment|device|product|unit)|\beut\b|guide\b|warning"
    r"|\busers? (?:must|should)|\bke(?:ep|pt)"
)
_A_FIELD = lazy(r"[^.:\t]{3,40}[:\t]")
_AT_LEAST = lazy(r"at least|minimum|min\.|or more|≥|no closer|not less")


def two_separations(evaluation: Evaluation) -> Iterator[Finding]:
    used = {row: figure for row in evaluation.rows if (figure := _distance_used(evaluation, row))}
    values = [printed.value_of(figure) for figure in used.values()]
    values += [printed.value_of(f) for f in evaluation.scope.all(Role.DISTANCE) if _is_in_results(evaluation, f)]
    values += [printed.value_of(f) for f in evaluation.scope.all(Role.SAFE_DISTANCE)]
    others = [
        (figure, words)
        for figure, words in (_declared(evaluation) if used else ())
        if not any(_is_the_same(figure, value) for value in values)
    ]
    for figure, words in sorted(others, key=lambda other: printed.value_of(other[0])):
        radios = families_in(words)
        rows = {row: f for row, f in used.items() if not radios or row.radio in radios}
        general = {row: f for row, f in rows.items() if row.regime[1] == "general"} or rows
        if evaluation.setting.says.worn and printed.value_of(figure) < PORTABLE_CM and _is_by_density(general):
            return  # That is `portable-density`.
        if len({round(printed.value_of(f), 1) for f in general.values()}) == 1 and _may_be_one(figure, general):
            yield _finding(evaluation, figure, words, general)
            return


def _is_by_density(used: dict[Row, Figure]) -> bool:
    return any(row.comparison.quantity == "density" for row in used)


def _may_be_one(declared: Figure, used: dict[Row, Figure]) -> bool:
    """A far longer length is a range, and the one at which a limit is just met is a compliance distance."""
    share = printed.value_of(declared) / (printed.value_of(next(iter(used.values()))) or 1)
    is_round = round(printed.value_of(declared), 3) % 5 == 0
    at_limit = any(math.isclose(row.ratio, share * share, rel_tol=0.1) for row in used)
    return share < _FURTHEST and (is_round or not at_limit)


def _distance_used(evaluation: Evaluation, row: Row) -> Figure | None:
    found = [leaf.figure for leaf in row.inputs(Role.DISTANCE) if leaf.source.firm] or row.record.having(Role.DISTANCE)
    doubted = {Tag.ASSUMED, Tag.INFERRED, Tag.QUOTED, Tag.OPERAND}
    wrong = evaluation.recomputation.outcome(row.comparison.figure).state in ("differs", "unchecked")
    return found[0] if len(found) == 1 and not (found[0].tags & doubted or found[0].rival or wrong) else None


def _is_in_results(evaluation: Evaluation, figure: Figure) -> bool:
    return Tag.QUOTED not in figure.tags and any(
        Tag.QUOTED not in f.tags for role in RESULTS for f in evaluation.scope.record(figure).by_role.get(role, ())
    )


def _declared(evaluation: Evaluation) -> Iterator[tuple[Figure, str]]:
    for figure in evaluation.scope.all(Role.DISTANCE):
        passage = evaluation.passages.holding(figure.mention)
        if passage is None or passage.is_history or figure.upper is not None or figure.rival or not figure.unit:
            continue
        if _is_in_results(evaluation, figure):
            continue
        words = f"{figure.label} {passage.lower}" if evaluation.scope.in_table(figure) else passage.lower
        aside = figure.tags & {Tag.OPERAND, Tag.INFERRED} or figure.number <= 0
        aside = aside or (Tag.QUOTED in figure.tags and not _AN_INSTRUCTION.search(words))
        if not aside and _DECLARES.search(words) and not _SOMETHING_ELSE.search(words):
            yield from [(figure, words)] * ("manual" in words or not _gives_the_class(evaluation, figure, passage))


def _gives_the_class(evaluation: Evaluation, figure: Figure, passage: Passage) -> bool:
    """ "It is at least 20 cm from the user. So it is a mobile device" says no more than that."""
    passages = evaluation.passages.all
    following = passages[passages.index(passage) :][:2]
    bounds = figure.tags & {Tag.BOUND, Tag.QUOTED} and any(_CLASS.search(other.lower) for other in following)
    return bool(bounds or _OF_A_CLASS.search(passage.lower))


def _is_the_same(figure: Figure, value: float) -> bool:
    """8 inches are 20 cm, and under 5 mm the guidance works with 5 mm."""
    floor = kdb.FLOOR_MM / 10
    tolerance = 0.06 if figure.unit in ("in", "ft") else 0.021
    return math.isclose(max(printed.value_of(figure), floor), max(value, floor), rel_tol=tolerance)


def _finding(evaluation: Evaluation, declared: Figure, words: str, used: dict[Row, Figure]) -> Finding:
    figure, value = next(iter(used.values())), printed.value_of(declared)
    closer = value < printed.value_of(figure)
    figures = set(used.values()) if closer else set()
    said, changes = evaluation.consequence(
        used, lambda f: value if f in figures else None, describe.as_text(declared if closer else figure)
    )
    message = (
        f"The separation is given as {describe.placed(declared)}, but the evaluation uses {describe.placed(figure)}. "
        f"{said}"
    )
    # Users may be further off than was evaluated. Only a plain "Separation: …" claims to be the same thing.
    is_a_field = bool(_A_FIELD.match(words)) and not _AT_LEAST.search(words) and Tag.BOUND not in declared.tags
    cautious = not closer and (not is_a_field or "conservativ" in evaluation.passages.text)
    return evaluation.at(
        figure,
        "two-separations",
        message,
        declared,
        verdict_changes=changes,
        severity="note" if cautious else "warning",
    )
