"""Puts back the exponent of `cm²` or `f²` that a converter moved to another line or past the bracket."""

import re

from extractors.document import Text
from extractors.readers.layout.geometry import Phrase, Strip, Word

_HOLE = re.compile(r"(?:/ ?c?m|/ ?f|\(cm)(?= [)\]])|W ?/ ?c?m(?=$|[)\]]| (?!\^?2\b))")
_PAST_THE_BRACKET = re.compile(r"(?:/ ?c?m|/ ?f)( [)\]]\*?) ?2(?![\d.,])")
_REACH = 7.0


def restore_superscripts(strips: list[Strip]) -> list[Strip]:
    result: list[Strip | None] = [_within_line(strip) for strip in strips]
    for index, strip in enumerate(strips):
        if strip.values > 3 or "2" not in strip.string:
            continue
        twos = [phrase for phrase in strip.phrases if phrase.string == "2"]
        if len(twos) < strip.values:
            continue
        for two in twos:
            if _rehome(two, index, result) and (source := result[index]):
                rest = [phrase for phrase in source.phrases if phrase is not two]
                result[index] = Strip(rest, source) if rest else None
                if not rest:
                    _close_up(result, index, source)
    return [strip for strip in result if strip]


def _close_up(strips: list[Strip | None], index: int, removed: Strip) -> None:
    """A line that is taken out must not look like a blank one."""
    if index and (above := strips[index - 1]) and above.space_to(removed) < 0.5:
        above.bottom = removed.bottom
    elif index + 1 < len(strips) and (below := strips[index + 1]):
        below.top = min(below.top, removed.top)


def _within_line(strip: Strip) -> Strip:
    if " )" not in strip.string and " ]" not in strip.string:
        return strip
    phrases = []
    for phrase in strip.phrases:
        if match := _PAST_THE_BRACKET.search(phrase.string):
            text = phrase.text
            rest = Text.join([text.slice(match.start(1), match.end(1)), text.slice(match.end(), len(text.text))], "")
            phrase = _squared(phrase, text.slice(0, match.start(1)), rest)
        phrases.append(phrase)
    return Strip(phrases, strip)


def _rehome(two: Phrase, index: int, strips: list[Strip | None]) -> bool:
    for near in (index + 1, index, index + 2, index - 1):
        host = strips[near] if 0 <= near < len(strips) else None
        if host is None:
            continue
        for position, phrase in enumerate(host.phrases):
            for hole in _HOLE.finditer(phrase.string):
                x = phrase.left + phrase.width * hole.end() / len(phrase.string)
                # On its own line, a 2 after a closed-up unit is that label's value.
                if abs(x - two.left) > _REACH * host.em or (near == index and not _is_open(phrase, hole.end(), host)):
                    continue
                text = phrase.text
                mended = _squared(phrase, text.slice(0, hole.end()), text.slice(hole.end(), len(text.text)))
                strips[near] = Strip([*host.phrases[:position], mended, *host.phrases[position + 1 :]], host)
                return True
    return False


def _is_open(phrase: Phrase, at: int, host: Strip) -> bool:
    return phrase.string[at : at + 2] in (" )", " ]") and len(host.phrases) > 2


def _squared(phrase: Phrase, before: Text, after: Text) -> Phrase:
    if after.text.startswith((" )", " ]")):
        after = after.slice(1, len(after.text))
    exponent = Text.at("^2", before.place(len(before.text) - 1))
    return Phrase([Word(Text.join([before, exponent, after], ""), phrase.left, phrase.right)])
