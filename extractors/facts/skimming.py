"""Finds, from their plain text, the few pages of a document that may state a fact."""

import re
from collections.abc import Iterator, Sequence

from extractors.facts.sorting import Kind
from extractors.facts.subjects import Sections
from extractors.patterns import lazy

MOST_PAGES = 60
_FRONT_PAGES = 16
_MOST_FUNDAMENTAL_PAGES = 8
_SHORT_GRANT = 6
_MOST_SPACES = 13  # of a heading
_TESTS_OF_A_SUMMARY, _VALUES_OF_A_TABLE, _VALUES_OF_A_REPEAT = 4, 6, 2
# In characters: how far from a unit the first value of its column may be.
_ABOVE, _BELOW = 60, 500

_ID = lazy(r"fcc[ _-]?id|\b(?:ic|ised)\b[^\n]{0,24}\d{4}[a-z]? ?-\s?\w")
_OPERATING = lazy(r"(?:operat\w+|work\w*|tx|transmit\w*) (?:freq|band)|frequency (?:range|band|of op)|frequenc\w+ ?:")
_FREQUENCY = lazy(r"\d ?[mgk]hz")
_GAIN = lazy(r"db ?[id]\b(?:(?<=\ddb.)|(?<=\d db.)|(?<=\ddb .))|gain[^\n]{0,24}\d ?db|gain ?\(db[id]\)[ :]{1,3}-?\d")
_GAIN_UNIT = lazy(r"db[id] ?[)\]）]")
_ANTENNA_TYPE = lazy(r"dipole|pcb|pifa|chip|monopole|patch|omni|whip|fpc")
_RULES_GAIN = lazy(r"(?:exceeds?|than|of|to|assuming an?) (?:0|6|23) ?dbi")
_POWER_WORD = lazy(r"power|e\.?i\.?r\.?p|\be\.?r\.?p")
_POWER_VALUE = lazy(r"\d ?(?:dbm|m?w)\b(?! ?/)")
_MEASURED_VALUE = lazy(r"[.,]\d{1,6} ?(?:dbm|m?w)\b(?! ?/)")
_POWER_UNIT = lazy(r"(?:dbm|mw|watts?)\b(?! ?/)(?<!\ddbm)(?<!\d dbm)(?<!\dmw)(?<!\d mw)|[(\[（]w[)\]）]")
_LEVEL = lazy(r"(\d{1,4}(?:[.,]\d{1,6})?) ?(?:db ?[idm]|m?w)\b(?! ?/)")
_MEGAHERTZ = lazy(r"(?<![\d.])(\d{3,5}(?:\.\d{1,6})?|\d\d?\.\d{2,6})(?= ?(?:[kmg]hz|[-–~] ?\d))")
_GAIN_VALUE = lazy(r"gain[^\n\d]{0,24}(\d{1,2}(?:[.,]\d{1,4})?)(?![\d.])")
_OUTPUT = lazy(r"(?:output|conducted|transmit\w*|tx|rf) power")
_DECIMAL = lazy(r"(?<![\d.,a-z§])\d{1,3}[.,]\d{1,4}(?![\d.(a-z]| ?[mgk]hz)")
_ROW = lazy(r"\d -?\d{1,2}[.,]\d{1,3} -?\d")
_LENGTH = lazy(r"\d\s{0,3}(?:[cm]m\b|centim|millim|inch|in\b|m\b|met[er]{2}|feet|ft\b)")
_PERSON = lazy(r"body|bodies|person|people|human|exposure|face\b|corps|radiator|bystander|the user\b")
_INPUT = lazy(r"db[mi]|gain|[\d(] ?(?:[cm]m|m?w)\b|(?:operat|frequency)[^\n]{0,60}\d ?[mg]hz")
_RECEIVER = lazy(r"receiv|\brx\b|blocking")
_FIELD = lazy(r"db ?\(?[uµμ\uf06d\ufffd]? ?v")
_NUMBER = lazy(r"\d{1,6}(?:\.\d{1,6})?")
_MAYBE_HEADING = lazy(r"^(?:[\d.]{1,12} ?(?:-?\d\d? ?|§[\d. ]{1,12})?)?[a-z%(][^\n]{2,110}$", re.M)
# Every heading that has a subject has one of these, and few other lines do.
_HEADING_STEM = lazy(
    r"power|e\.?i?\.?r\.?p|fundam|inform|descri|specif|charact|under test|feature|requirement|details|applicat"
    r"|densit|psd|spurious|edge|emission|band|dwell|hopping|separation|stability|adaptiv|blocking|category|utili"
    r"|adjacent|average|dynamic|dfs|uncert|system|tissue"
)


def may_state_a_fact(text: str) -> bool:
    """At a glance, before the kind of the document is known."""
    lower = text.lower()
    return any(word in lower for word in ("dbi", "output power", "fcc id", "modulation", "body", "fundamental"))


class Pages:
    """A document's plain text. Pages count from 1."""

    def __init__(self, texts: Sequence[str]) -> None:
        self._texts = ["\n".join(" ".join(line.split()) for line in text.lower().splitlines()) for text in texts]
        self._sections = [Sections()]
        self._tests: list[str] = []
        self._subjects_on: list[set[str | None]] = []

    def sections_at(self, number: int) -> Sections:
        """The headings in force at the top of a page."""
        for text in self._texts[len(self._sections) - 1 : number - 1]:
            sections = self._sections[-1]
            subjects, tests = {sections.section.subject}, []
            for line in _MAYBE_HEADING.findall(text):
                if line[0].isdigit() or (line.count(" ") < _MOST_SPACES and _HEADING_STEM.search(line)):
                    sections = sections.after(line)
                    section = sections.section
                    subjects.add(section.subject)
                    if section.words == line and section.number and section.subject != "product":
                        tests.append(line)
            self._sections.append(sections)
            self._subjects_on.append(subjects)
            self._tests += tests if len(tests) < _TESTS_OF_A_SUMMARY else ()
        return self._sections[min(number, len(self._sections)) - 1]

    def tests_only_a_receiver(self) -> bool:
        """By its headings. The summary lists every test of the standard, and its ticks vanish from the text."""
        self.sections_at(len(self._texts) + 1)
        tests = [heading for heading in self._tests if "uncert" not in heading]
        return bool(tests) and all(_RECEIVER.search(heading) for heading in tests)

    def stating_facts(self, kind: Kind) -> list[int]:
        numbered = list(enumerate(self._texts, 1))
        if kind == "grant" and len(numbered) <= _SHORT_GRANT:
            return [number for number, _ in numbered]
        identified = (number for number, text in numbered if _ID.search(text))
        if kind == "antenna":
            chosen = [number for number, text in numbered if _states_pattern_gain(text)]
            chosen += [number for number, text in numbered if _states_frequency(text)][:2]
        elif kind == "manual":
            chosen = list(identified)[:3] + [number for number, text in numbered if _tells_users(text)]
        elif kind == "exposure" and len(numbered) <= _FRONT_PAGES:
            chosen = list(identified)[:1] + [number for number, text in numbered if _INPUT.search(text)]
        else:
            front = numbered[:_FRONT_PAGES]
            chosen = next(([number] for number, text in front if _ID.search(text)), [])
            chosen += self._describing(front)
            chosen += [number for number, text in numbered if self._states_gain(number, text)]
            powers = list(self._stating_power())
            # An analyser's plots repeat the table of results, if there is one.
            results = [number for number in powers if not _is_plot(self._texts[number - 1])]
            chosen += results if any(self._has_results(number) for number in results) else powers
        return sorted(set(chosen))

    def restating(self, numbers: Sequence[int]) -> dict[int, set[float]]:
        """Of these pages, with their values, those that may only repeat others, as a declaration form does."""
        later = ((number, self._texts[number - 1]) for number in numbers[1:])
        described = self._describing(list(enumerate(self._texts[:_FRONT_PAGES], 1)))
        found = {number: _levels(text) for number, text in later if number not in described and not _ROW.search(text)}
        return {number: values for number, values in found.items() if len(values) <= _VALUES_OF_A_REPEAT}

    def with_emissions_at(self, spans: Sequence[tuple[float, float]]) -> list[int]:
        """The pages with a field strength at an operating frequency, for a report that measures no power."""

        def has_row(text: str) -> bool:
            rows = (_NUMBER.findall(line) for line in text.split("\n") if len(_DECIMAL.findall(line)) >= 2)
            numbers = (float(number) for row in rows for number in row[:3])
            return any(low * 0.999 <= number <= high * 1.001 for number in numbers for low, high in spans)

        found = [number for number, text in enumerate(self._texts, 1) if _FIELD.search(text) and has_row(text)]
        return found[:_MOST_FUNDAMENTAL_PAGES]

    def _subjects(self, number: int) -> set[str | None]:
        self.sections_at(number + 1)
        return self._subjects_on[number - 1] - {None}

    def _describing(self, front: Sequence[tuple[int, str]]) -> list[int]:
        """The first page that describes the radios, and a second if it adds a band."""
        pages = [(number, _bands(text)) for number, text in front if self._describes(number, text)]
        adding = [number for number, bands in pages[1:] if not bands <= pages[0][1] or not pages[0][1]]
        return [number for number, _ in pages[:1]] + adding[:1]

    def _describes(self, number: int, text: str) -> bool:
        return _states_frequency(text) and ("modulation" in text or "product" in self._subjects(number))

    def _states_gain(self, number: int, text: str) -> bool:
        if "dbi" not in text and "gain" not in text and "dbd" not in text:
            return False
        # A list of antennas may have whole numbers only.
        is_list = _has_table(_GAIN_UNIT, text) or (_GAIN_UNIT.search(text) and _ANTENNA_TYPE.search(text))
        return bool(is_list or _GAIN.search(_RULES_GAIN.sub("", text))) and self._subjects(number) != {"other"}

    def _stating_power(self) -> Iterator[int]:
        last = -1
        for number, text in enumerate(self._texts, 1):
            # A table may go on without its header.
            runs_on = last == number - 1 and self.sections_at(number).section.subject == "power" and _ROW.search(text)
            if runs_on or self._states_power(number, text):
                last = number
                yield number

    def _has_results(self, number: int) -> bool:
        return len(_DECIMAL.findall(self._texts[number - 1])) >= _VALUES_OF_A_TABLE

    def _states_power(self, number: int, text: str) -> bool:
        if not _MEASURED_VALUE.search(text) and not _has_table(_POWER_UNIT, text):
            return False
        subjects = self._subjects(number)
        return "power" in subjects or bool((_OUTPUT if subjects == {"other"} else _POWER_WORD).search(text))


def _is_plot(text: str) -> bool:
    return "rbw" in text and ("swt" in text or "swp" in text or "#vbw" in text) and "limit" not in text


def _levels(text: str) -> set[float]:
    """The numbers that may be a power or a gain."""
    text = _RULES_GAIN.sub("", text)
    places = (found.start() for unit in (_POWER_UNIT, _GAIN_UNIT) for found in unit.finditer(text))
    tabled = (number for place in places for number in _DECIMAL.findall(text, max(0, place - _ABOVE), place + _BELOW))
    listed = _NUMBER.findall(text) if _GAIN_UNIT.search(text) and _ANTENNA_TYPE.search(text) else ()
    return {
        float(number.replace(",", "."))
        for number in (*_LEVEL.findall(text), *_GAIN_VALUE.findall(text), *tabled, *listed)
    }


def _bands(text: str) -> set[str]:
    near = (text[max(0, label.start() - _ABOVE) : label.end() + _BELOW // 2] for label in _OPERATING.finditer(text))
    return {number for words in near for number in _MEGAHERTZ.findall(words)}


def _has_table(unit: re.Pattern[str], text: str) -> bool:
    """A form that was left blank has its units too."""
    places = (found.start() for found in unit.finditer(text))
    return any(_DECIMAL.search(text, max(0, place - _ABOVE), place + _BELOW) for place in places)


def _states_frequency(text: str) -> bool:
    return "freq" in text and bool(_OPERATING.search(text) and _FREQUENCY.search(text))


def _states_pattern_gain(text: str) -> bool:
    return "db" in text and ("gain" in text or "dbi" in text) and bool(_DECIMAL.search(text) or _GAIN.search(text))


def _tells_users(text: str) -> bool:
    """A distance to keep, or the product's own power or gain."""
    if any(_LENGTH.search(text, max(0, found.start() - 200), found.end() + 200) for found in _PERSON.finditer(text)):
        return True
    return bool(_GAIN.search(text) or _GAIN_UNIT.search(text) or (_OUTPUT.search(text) and _POWER_VALUE.search(text)))
