"""Puts figures and their working into the words of the result."""

from auditor.checks import printed
from auditor.checks.recompute import Recomputation
from auditor.checks.terms import Applied, Leaf, Term, Way, leaves
from auditor.engine import relations as r
from auditor.engine.units import from_engine
from auditor.models import Declared, Input, Kind, trusted
from extractors.document import Place
from extractors.figures import Figure, Role, Tag
from extractors.linking.scope import Source
from extractors.mentions.unit_words import Dimension

KINDS: dict[Role, tuple[Kind, str]] = {
    Role.POWER: ("power", "Power"),
    Role.GAIN: ("gain", "Antenna gain"),
    Role.EMISSION: ("field", "Field strength"),
    Role.EIRP: ("eirp", "EIRP"),
    Role.ERP: ("erp", "ERP"),
    Role.DENSITY: ("density", "Power density"),
    Role.FIELD: ("field", "Field strength"),
    Role.LIMIT: ("limit", "MPE limit"),
    Role.THRESHOLD: ("threshold", "Threshold"),
    Role.SAR_INDEX: ("sar_index", "SAR exclusion value"),
    Role.SAR: ("sar", "Estimated SAR"),
    Role.RATIO: ("ratio", "Ratio"),
    Role.SUM: ("sum", "Sum"),
    Role.MARGIN: ("margin", "Margin"),
    Role.SAFE_DISTANCE: ("distance", "Compliance distance"),
    Role.NEAR_FIELD: ("distance", "λ/2π"),
    Role.MAX_GAIN: ("max_gain", "Maximum gain"),
}
_STAGES = {
    Role.POWER: {
        Tag.GREATER: "Greater", Tag.TOTAL: "Total", Tag.TUNE_UP: "Tune-up", Tag.AVERAGE: "Average", Tag.TARGET: "Rated",
        Tag.CONDUCTED: "Conducted", Tag.AT_ANTENNA: "Antenna input", Tag.MEASURED: "Measured", Tag.PEAK: "Peak",
        Tag.MAXIMUM: "Maximum",
    },
    Role.EIRP: {Tag.AVERAGE: "Average", Tag.TUNE_UP: "Tune-up"},
    Role.ERP: {Tag.AVERAGE: "Average", Tag.TUNE_UP: "Tune-up"},
}  # fmt: skip
_NEEDS_BRACKETS = (r.SUM, r.DIFFERENCE)


def name(figure: Figure) -> str:
    """What a figure is, as nearly as its label tells."""
    plain = KINDS[figure.role][1]
    for tag, word in _STAGES.get(figure.role, {}).items():
        if tag in figure.tags and not (tag is Tag.TUNE_UP and Tag.TARGET in figure.tags):
            return f"{word} {plain if plain.isupper() else plain.lower()}"
    return plain


def declared(figure: Figure) -> Declared:
    place = figure.place
    unit = None if figure.unit == "numeric" else figure.unit
    return trusted(Declared)(
        text=figure.text,
        unit=unit,
        page=place.page,
        line=place.line,
        sheet=place.sheet,
        cell=place.cell,
        box=place.box,
        quote=figure.quote or None,
        ocr=place.ocr,
    )


def where(place: Place, quote: str = "") -> str:
    """For the middle of a sentence. A Word file has neither pages nor lines, so its words are quoted."""
    if place.page:
        return f"on page {place.page}"
    if place.cell:
        return f"in cell {place.cell}"
    if place.line:
        return f"at line {place.line}"
    return f'in "{quote[:80]}{"…" * (len(quote) > 80)}"' if quote else "elsewhere"


def placed(figure: Figure) -> str:
    return f"{as_text(figure)} {where(figure.place, figure.quote)}"


def as_text(figure: Figure) -> str:
    return printed.with_unit(figure.text, figure.unit)


def in_unit_of(figure: Figure, value: float) -> float | None:
    try:
        return float(f"{from_engine(value, figure.unit):.10g}")
    except (ValueError, OverflowError):
        return None


def value_like(figure: Figure, value: float) -> str:
    number = in_unit_of(figure, value)
    return printed.with_unit("0" if number is None else printed.shown(number, figure), figure.unit)


def as_input(source: Source) -> Input:
    figure = source.figure
    return trusted(Input)(
        role=figure.role.value, declared=declared(figure), origin=source.origin, assumed=Tag.ASSUMED in figure.tags
    )


def inputs_of(way: Way) -> tuple[Input, ...]:
    return tuple(map(as_input, {leaf.figure: leaf.source for leaf in leaves(way.term)}.values()))


def working(recomputation: Recomputation, way: Way, figure: Figure) -> str:
    """The formula with the numbers put in: those that should have been used, where a printed one is wrong."""
    if isinstance(way.term, Leaf):
        source = _number(recomputation, way.term)
        return f"as printed elsewhere, {source}" if way.restates else f"{source} converted"
    return _written(recomputation, way.term, figure.in_decibels and _is_additive(way.term), way)


def _is_additive(term: Term) -> bool:
    return isinstance(term, Leaf) or (term.relation.in_decibels is not None and all(map(_is_additive, term.arguments)))


def _written(recomputation: Recomputation, term: Term, decibels: bool, way: Way) -> str:
    if isinstance(term, Leaf):
        return _leaf(recomputation, term, decibels)
    arguments = []
    for argument in term.arguments:
        if (
            isinstance(argument, Leaf)
            and argument.figure.role is Role.FREQUENCY
            and way.rule
            and "GHz" not in term.relation.formula
        ):
            arguments.append(f"{recomputation.centre(argument):g}")
            continue
        text = _written(recomputation, argument, decibels, way)
        bracketed = False
        if isinstance(argument, Applied) and term.relation.formula != "{0}" and term.relation is not r.SUM:
            divisor = argument is not term.arguments[0] and "/" in term.relation.formula
            bracketed = argument.relation in _NEEDS_BRACKETS or (divisor and len(argument.arguments) > 1)
        arguments.append(f"({text})" if bracketed else text)
    return term.relation.written(arguments, decibels)


def _number(recomputation: Recomputation, leaf: Leaf) -> str:
    figure = leaf.figure
    if leaf.pinned is not None:
        return f"{leaf.pinned:g} MHz"
    outcome = recomputation.outcome(figure)
    text = (
        value_like(figure, outcome.value) if outcome.wrong else printed.with_unit(figure.text, leaf.unit or figure.unit)
    )
    return text.removesuffix(f" {figure.unit}") if leaf.raw else text


def _leaf(recomputation: Recomputation, leaf: Leaf, decibels: bool) -> str:
    figure, text = leaf.figure, _number(recomputation, leaf)
    logarithmic = (leaf.unit or figure.unit or "").startswith("dB")
    if leaf.raw or logarithmic == decibels:
        return text
    if decibels:
        return f"10 log({text})"
    unit = {Dimension.POWER: " mW", Dimension.E_FIELD: " V/m"}.get(figure.dimension or Dimension.OTHER, "")
    return f"{printed.shown(recomputation.centre(leaf))}{unit} [{text}]"
