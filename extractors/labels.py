"""Reads a label: the cues in it, and with a unit, the role that they give a number."""

import re
from dataclasses import dataclass
from functools import cache, lru_cache

from extractors import vocabulary
from extractors.figures import Role, Tag
from extractors.mentions.units import Dimension, dimension_of
from extractors.patterns import lazy

# A label is a phrase: of a longer text only the end, which stands next to the number, counts.
LONGEST_LABEL = 240
_LEAST_LIKENESS = 83
_SPELLINGS = frozenset(vocabulary.SPELLINGS)
# Real words that lie within a typing slip of the vocabulary.
_NOT_SLIPS = frozenset({"measure", "measures", "resultant", "liner", "lower", "tower", "radiate", "conduct", "powered"})
_REWRITES = (
    (lazy(r"\be\.? ?i\.? ?r\.? ?p\b\.?"), "eirp"),
    (lazy(r"\be\. ?r\. ?p\b\.?"), "erp"),
    (lazy(r"\b(?:tune|turn|tuned)[ -]{0,2}up"), "tune up"),
    (lazy(r"(?<=[a-z]{4})(?=db[mi])|(?<=[a-z])\.(?!\d)|[-_–:;\"“”*]"), " "),
    # A unit's letters are not symbols: the "m" of V/m, the "g" of W/kg, the "s" of a plural.
    (lazy(r"['’]s\b|\(s\)(?<=[a-z]{3}\(s\))|(?<=\b1 ?)g\b"), ""),
    (lazy(r"\b10 g\b"), "10g"),
)
_WORD = lazy(r"[a-z]{5,}")


def _alternatives(patterns: dict[str, str] | dict[Tag, str]) -> list[tuple[str, re.Pattern[str]]]:
    return [(name, lazy(rf"(?<![a-z0-9])(?:{pattern})(?![a-z])")) for name, pattern in patterns.items()]


@cache
def _patterns() -> dict[str, list[tuple[str, re.Pattern[str]]]]:
    tables = {"cues": vocabulary.CUES, "regulators": vocabulary.REGULATORS, "tiers": vocabulary.TIERS}
    return {name: _alternatives(table) for name, table in tables.items()} | {"tags": _alternatives(vocabulary.TAGS)}


@lru_cache(maxsize=4096)
def _respelled(word: str) -> str:
    if word in _SPELLINGS or word in _NOT_SLIPS:
        return word
    if word.endswith("s") and word[:-1] in _SPELLINGS:
        return word[:-1]
    near = [right for right in vocabulary.SPELLINGS if _could_be_slip(word, right)]
    if not near:
        return word
    # Most reports never get here, and are spared the import.
    from rapidfuzz import fuzz, process

    best = process.extractOne(word, near, scorer=fuzz.ratio, score_cutoff=_LEAST_LIKENESS)
    return best[0] if best else word


def _could_be_slip(word: str, right: str) -> bool:
    if word[0] != right[0] or abs(len(word) - len(right)) > 1:
        return False
    shared = sum(min(word.count(letter), right.count(letter)) for letter in set(word))
    return 200 * shared >= _LEAST_LIKENESS * (len(word) + len(right))


@lru_cache(maxsize=4096)
def normalise(text: str) -> str:
    """Lower case, with words that a narrow cell broke put together and misspellings mended."""
    text = " ".join(text.lower().split())
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    words: list[str] = []
    for word in text.split():
        if words and words[-1] + word in _SPELLINGS:
            words[-1] += word
        else:
            words.append(word)
    return _WORD.sub(lambda found: _respelled(found[0]), " ".join(words))


def _only(kind: str, text: str) -> str | None:
    named = [name for name, pattern in _patterns()[kind] if pattern.search(text)]
    return named[0] if len(named) == 1 else None


def regulator_in(text: str) -> str | None:
    """The regulator that a text names, if it names just one."""
    return _only("regulators", normalise(text))


def tier_in(text: str) -> str | None:
    return _only("tiers", normalise(text))


def regulators_in(text: str) -> list[str]:
    text = normalise(text)
    return [name for name, pattern in _patterns()["regulators"] if pattern.search(text)]


def tiers_in(text: str) -> list[str]:
    text = normalise(text)
    return [name for name, pattern in _patterns()["tiers"] if pattern.search(text)]


@dataclass(frozen=True, slots=True)
class Label:
    text: str
    cues: dict[str, int]  # where the last mention of each ends
    tags: frozenset[Tag]
    sentence: bool  # in a sentence the last cue governs the number; in a heading any does

    def has(self, *cues: str) -> bool:
        return any(cue in self.cues for cue in cues)

    def last(self, *cues: str) -> str | None:
        """Which of the cues comes last; the first named wins a tie."""
        present = [cue for cue in cues if cue in self.cues]
        return max(present, key=lambda cue: self.cues[cue]) if present else None

    def governs(self, cue: str, *rivals: str) -> bool:
        return self.last(cue, *rivals) == cue if self.sentence else cue in self.cues


# "Limit of power density" and "threshold ERP" end on the quantity, yet name its limit.
_LIMIT_OF = lazy(
    r"(?:limits?|threshold|allowed|allowable|permitted|permissible)(?: (?:of|for|on))?(?: the)?"
    r"(?: (?:rf|mpe|output|max\w*))?"
    r" (?:power density|density|exposure|power|eirp|erp)(?: \(?(?:s|eirp|erp)\)?)?(?![a-z])"
    r"|limits? (?:at|for|under)(?: \w+){0,4} exposure"
)


@lru_cache(maxsize=4096)
def read_label(text: str, sentence: bool = False) -> Label:
    text = normalise(text[-LONGEST_LABEL:])
    cues: dict[str, int] = {}
    for name, pattern in _patterns()["cues"]:
        for found in pattern.finditer(text):
            cues[name] = found.end()
    for found in _LIMIT_OF.finditer(text):
        cues["limit"] = max(cues.get("limit", 0), found.end())
    tags = frozenset(Tag(name) for name, pattern in _patterns()["tags"] if pattern.search(text))
    return Label(text, cues, tags, sentence)


def role_of(label: Label, unit: str | None) -> Role:
    """The unit narrows the choice; the label makes it."""
    match dimension_of(unit):
        case Dimension.FREQUENCY:
            return Role.OTHER if label.governs("bandwidth", "frequency") or unit == "Hz" else Role.FREQUENCY
        case Dimension.POWER:
            return _power_role(label)
        case Dimension.GAIN:
            if unit == "numeric" and label.last("gain", "duty") == "duty":
                return Role.DUTY
            return Role.MAX_GAIN if label.governs("max_gain", "gain") else Role.GAIN
        case Dimension.LENGTH:
            return _length_role(label)
        case Dimension.DENSITY:
            if label.last("margin", "density", "limit") == "margin" or label.text.startswith("margin"):
                return Role.MARGIN
            return Role.LIMIT if label.governs("limit", "density", "result") else Role.DENSITY
        case Dimension.E_FIELD | Dimension.H_FIELD:
            if unit in ("V/m", "A/m", "µT"):
                return Role.LIMIT if label.governs("limit", "field", "emission", "result") else Role.FIELD
            return Role.OTHER if label.governs("limit", "field", "emission") else Role.EMISSION
        case Dimension.SAR:
            return Role.SAR if label.has("sar") and not label.governs("limit", "sar") else Role.OTHER
        case Dimension.DECIBEL:
            return _by_last_cue(label, _DECIBEL_ROLES)
        case Dimension.PERCENT:
            return _fraction_role(label) or _by_last_cue(label, _PERCENT_ROLES)
        case Dimension.OTHER:
            return Role.OTHER
    return _bare_role(label)


_DECIBEL_ROLES = {
    "uncertainty": Role.OTHER, "margin": Role.MARGIN, "max_gain": Role.MAX_GAIN, "tolerance": Role.TOLERANCE,
    "loss": Role.LOSS, "duty": Role.DUTY, "gain": Role.GAIN,
}  # fmt: skip
_PERCENT_ROLES = {
    "uncertainty": Role.OTHER, "duty": Role.DUTY, "tolerance": Role.TOLERANCE, "margin": Role.MARGIN,
    "limit": Role.SUM_LIMIT,
}  # fmt: skip
_BARE_ROLES = {
    "max_gain": Role.MAX_GAIN, "antennas": Role.ANTENNAS, "duty": Role.DUTY, "gain": Role.GAIN, "loss": Role.LOSS,
    "margin": Role.MARGIN, "sar": Role.SAR, "sar_index": Role.SAR_INDEX, "limit": Role.THRESHOLD,
    "density": Role.DENSITY, "tolerance": Role.TOLERANCE, "eirp": Role.EIRP, "erp": Role.ERP, "power": Role.POWER,
    "distance": Role.DISTANCE, "frequency": Role.FREQUENCY,
}  # fmt: skip


def _by_last_cue(label: Label, roles: dict[str, Role]) -> Role:
    if not label.sentence and label.has("margin") and "margin" in roles:
        return Role.MARGIN
    return roles.get(label.last(*roles) or "", Role.UNKNOWN)


def _power_role(label: Label) -> Role:
    if label.governs("margin", "power", "eirp", "erp", "limit"):
        return Role.MARGIN
    if label.governs("limit", "power", "eirp", "erp") and not (label.sentence and Tag.TUNE_UP in label.tags):
        return Role.THRESHOLD
    if Tag.GREATER in label.tags:
        return Role.POWER
    radiated = label.last("eirp", "erp")
    conducted_later = label.sentence and label.text.rfind("conducted") > label.cues.get(radiated or "", 0)
    if radiated and not conducted_later:
        return Role.EIRP if radiated == "eirp" else Role.ERP
    if not label.sentence and label.has("exemption") and not label.has("power", "result") and "pmax" not in label.text:
        return Role.THRESHOLD
    return Role.EIRP if label.has("gain") and "+" in label.text and not label.sentence else Role.POWER


def _length_role(label: Label) -> Role:
    for cue, role in (("near_field", Role.NEAR_FIELD), ("range", Role.RANGE), ("size", Role.OTHER)):
        if label.governs(cue, "distance"):
            return role
    if label.has("safe_distance") and (not label.sentence or len(label.text) - label.cues["safe_distance"] < 40):
        return Role.SAFE_DISTANCE
    return Role.DISTANCE if label.has("distance") or not label.sentence else Role.UNKNOWN


_LIMIT_OF_SUM = lazy(
    r"^limit|(?:ratios?|sum|ter|total) (?:\(?%\)? )?limit|limit (?:of|for|on) (?:the )?(?:sum|total|ratio)"
)


def _fraction_role(label: Label) -> Role | None:
    if not label.has("ratio", "sum") or label.last("duty", "gain", "ratio", "sum") in ("duty", "gain"):
        return None
    if _LIMIT_OF_SUM.search(label.text):
        return Role.SUM_LIMIT
    return Role.SUM if label.has("sum") else Role.RATIO


def _bare_role(label: Label) -> Role:
    if label.has("sar_index") and label.text.endswith(("sar ratio", "exclusion ratio")):
        return Role.SAR_INDEX
    measure = label.last("ratio", "sum", "power", "eirp", "erp") if not label.has("ratio") else None
    if measure in (None, "sum") and (fraction := _fraction_role(label)):
        return fraction
    if not label.sentence and label.has("limit") and not label.has("margin", "max_gain"):
        return Role.THRESHOLD
    return _by_last_cue(label, _BARE_ROLES)
