"""Reads words by lexicon.toml: the topics of a label, its tags, and the regulator and tier that it names."""

import tomllib
from collections.abc import Collection, Iterator, Mapping
from functools import cache, lru_cache
from itertools import compress, count
from pathlib import Path
from typing import Any, NamedTuple

from extractors.figures import Tag
from extractors.frozen import cached_property, frozen
from extractors.keyed import Keyed
from extractors.patterns import lazy

# A label is a phrase: of a longer text only the end, which stands next to the number, counts.
LONGEST_LABEL = 240
STRENGTHS = {"sure": 1.0, "likely": 0.5, "faint": 0.25}
# What is left of a topic's strength for each clause with another topic between it and the number.
_FADING = 0.3
_LEAST_LIKENESS = 83
_RUN_TOGETHER = lazy(r"(?<=[a-z]{2})(?=[A-Z][a-zA-Z]{2})")
# Each is tried only on a text that has its first string.
_REWRITES = (
    ("", lazy(r"e(?<!\we)\.? ?i\.? ?r\.? ?p\b\.?"), "eirp"),
    ("e.", lazy(r"\be\. ?r\. ?p\b\.?"), "erp"),
    ("up", lazy(r"\b(?:tune|turn|tuned)[ -]{0,2}up"), "tune up"),
    ("db", lazy(r"(?<=[a-z]{4})(?=db[mi])"), " "),
    ("", lazy(r"[-_–:;\"“”.*](?:(?<![.*])|(?<=[a-z]\.)(?!\d)|(?<=\*)(?! ?g\b))"), " "),
    # These letters are no symbols: the "s" of a plural, the "g" of 1 g.
    ("", lazy(r"['’]s\b|\(s\)(?<=[a-z]{3}\(s\))|g\b(?:(?<=\b1g)|(?<=\b1 g))"), ""),
    ("10 g", lazy(r"\b10 g\b"), "10g"),
    ("802", lazy(r"(?<=802\.11) ?[a-z]{1,2}(?:/[a-z]{1,2}){0,6}\b"), ""),
)
_LONG_WORD = lazy(r"[a-z]{5,}")
# A letter after a digit or a slash, as in "2.4 G" or "b/g/n", is kept with it and so is no symbol.
_TOKEN = lazy(r"10g|802\.11|\d+(?:\.\d+)?(?: ?[a-z](?![a-z]))?|/[bgnhsm](?![a-z]| lim)|[a-zà-ÿ]+|\S")
_PORT = Keyed(r"\b(chain|ant|antenna|port|tx) ?(?:\d(?![\d.]| ?(?:db|\+))|[a-d](?= |$))")


@cache
def lexicon() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name("lexicon.toml").read_text(encoding="utf-8"))


class Hit(NamedTuple):
    name: str
    strength: float
    start: int  # in tokens
    end: int


class Vocabulary:
    """Phrases under names. The longest phrase takes the words."""

    def __init__(self, entries: Mapping[str, Mapping[str, list[str]]]) -> None:
        self._phrases: dict[tuple[str, ...], list[tuple[str, float]]] = {}
        self._longest: dict[str, int] = {}
        for name, lists in entries.items():
            for strength, phrases in lists.items():
                for words in (tuple(phrase.split()) for phrase in phrases):
                    self._phrases.setdefault(words, []).append((name, STRENGTHS[strength]))
                    self._longest[words[0]] = max(len(words), self._longest.get(words[0], 0))
        known = {word for phrase in self._phrases for word in phrase}
        self._singulars = {f"{word}s": word for word in known if len(word) > 2 and f"{word}s" not in known}

    def hits(self, tokens: Collection[str]) -> Iterator[Hit]:
        words = (*map(self._singulars.get, tokens, tokens), "$")
        done = 0
        for start in compress(count(), map(self._longest.__contains__, words)):
            length = self._longest[words[start]] if start >= done else 0
            while length and words[start : start + length] not in self._phrases:
                length -= 1
            for name, strength in self._phrases[words[start : start + length]] if length else ():
                if name != "none":
                    yield Hit(name, strength, start, min(start + length, len(tokens)))
            done = max(done, start + length)

    def names(self, text: str) -> list[str]:
        return list({hit.name: None for hit in self.hits(tokens_of(text))})

    def whole(self, text: str) -> str | None:
        """The name of the phrase that is all of the text."""
        words = tuple(word for word in tokens_of(text) if word not in ".!*")
        return next((name for name, _ in self._phrases.get(words, ())), None)


@cache
def vocabulary(name: str) -> Vocabulary:
    return Vocabulary(lexicon()[name])


@lru_cache(maxsize=4096)
def _respelled(word: str) -> str:
    spellings = _spellings()
    if word in spellings or word in lexicon()["not_slips"]:
        return word
    if word.endswith("s") and word[:-1] in spellings:
        return word if word == "antennas" else word[:-1]
    near = [right for right in _spellings_like(word[0], len(word)) if _could_be_slip(word, right)]
    if not near:
        return word
    # Most reports never get here, and are spared the import.
    from rapidfuzz import fuzz, process

    best = process.extractOne(word, near, scorer=fuzz.ratio, score_cutoff=_LEAST_LIKENESS)
    return str(best[0]) if best else word


@lru_cache(maxsize=1024)
def _spellings_like(initial: str, length: int) -> list[str]:
    return [right for right in lexicon()["spellings"] if right[0] == initial and abs(length - len(right)) <= 1]


def _could_be_slip(word: str, right: str) -> bool:
    shared = sum([min(word.count(letter), right.count(letter)) for letter in set(word).intersection(right)])
    return 200 * shared >= _LEAST_LIKENESS * (len(word) + len(right))


@lru_cache(maxsize=4096)
def normalise(text: str) -> str:
    """Lower case, with words that a narrow cell broke put together and misspellings mended."""
    text = " ".join((text if text[2:].islower() else _RUN_TOGETHER.sub(" ", text)).lower().split())
    for sign, pattern, replacement in _REWRITES:
        if sign in text:
            text = pattern.sub(replacement, text)
    spellings = _spellings()
    words: list[str] = []
    for word in text.split():
        if words and words[-1] + word in spellings:
            words[-1] += word
        else:
            words.append(word)
    return " ".join(map(_with_words_respelled, words))


@lru_cache(maxsize=8192)
def _with_words_respelled(token: str) -> str:
    return _LONG_WORD.sub(lambda found: _respelled(found[0]), token)


@cache
def _spellings() -> frozenset[str]:
    return frozenset(lexicon()["spellings"])


@lru_cache(maxsize=4096)
def tokens_of(text: str) -> tuple[str, ...]:
    return tuple(_TOKEN.findall(normalise(text)))


@lru_cache(maxsize=4096)
def regulators_in(text: str) -> list[str]:
    return sorted(vocabulary("regulator").names(text), key=list(lexicon()["regulator"]).index)


@lru_cache(maxsize=4096)
def tiers_in(text: str) -> list[str]:
    return sorted(vocabulary("tier").names(text))


def regulator_in(text: str) -> str | None:
    """The regulator that a text names, if it names just one."""
    return _only(regulators_in(text))


def tier_in(text: str) -> str | None:
    return _only(tiers_in(text))


def _only(names: list[str]) -> str | None:
    return names[0] if len(names) == 1 else None


@frozen(eq=False, slots=False)
class Label:
    """A heading, or the words that lead up to a number."""

    text: str
    clauses: tuple[dict[str, float], ...]  # the topics of each with their strengths, the nearest clause first
    tags: frozenset[Tag]
    sentence: bool

    def has(self, *topics: str) -> bool:
        """Whether it names one of them, and not only faintly."""
        return not self._named.isdisjoint(topics)

    @cached_property
    def _named(self) -> set[str]:
        return {topic for clause in self.clauses for topic, heard in clause.items() if heard > STRENGTHS["faint"]}

    def strengths(self, relevant: Collection[str]) -> dict[str, float]:
        """A clause that speaks of none of the `relevant` topics does not drown those before it."""
        found: dict[str, float] = {}
        loudness = 1.0
        for clause in self.clauses:
            topics = {topic: strength for topic, strength in clause.items() if topic in relevant}
            for topic, strength in topics.items():
                found[topic] = max(found.get(topic, 0), strength * loudness)
            loudness *= _FADING if max(topics.values(), default=0) > STRENGTHS["faint"] else 1
        return found


@lru_cache(maxsize=4096)
def read_label(text: str, sentence: bool = False) -> Label:
    text = normalise(text[-LONGEST_LABEL:])
    tokens = tokens_of(text)
    clauses: list[dict[str, float]] = []
    done = 0
    for hit in vocabulary("topic").hits(tokens):
        if not clauses or (sentence and any(_ends_clause(tokens, at) for at in range(done, hit.start))):
            clauses.append({})
        clauses[-1][hit.name] = max(hit.strength, clauses[-1].get(hit.name, 0))
        done = hit.end
    tags = vocabulary("tag").names(_PORT.sub(r"\1 n", text))
    return Label(text, tuple(reversed(clauses)), frozenset(map(Tag, tags)), sentence)


def _ends_clause(tokens: tuple[str, ...], at: int) -> bool:
    symbol_follows = tokens[at : at + 2] == (",", "(")
    return (
        not symbol_follows
        and tokens[at] in lexicon()["clause_ends"]
        and tokens[at - 1] not in lexicon()["clause_links"]
    )
