"""Puts back the exponent of `cm²` or `f²` that a converter moved to another line or past the bracket."""

from extractors.document import Text
from extractors.patterns import lazy
from extractors.readers.glyphs import raised
from extractors.readers.layout.spacing import Phrase, Strip, Word

_HOLE = lazy(r"(?:/ ?c?m|/ ?f|\(cm)(?= [)\]])|W ?/ ?c?m(?=$|[)\]]| (?!\^?2\b))")
_PAST_THE_BRACKET = lazy(r"(?:/ ?c?m|/ ?f)( [)\]]\*?) ?2(?![\d.,])")
_BASE = lazy(r"(?:[×x*·] ?10|[\d/ ]f)(?=$| [)\]a-zA-Z])")
_EXPONENT = lazy(r"-?\d|1/2|[01]\.\d{1,4}")
_REACH = 7.0  # ems


def restore_superscripts(strips: list[Strip]) -> list[Strip]:
    result: list[Strip | None] = [_within_line(strip) for strip in strips]
    for index, strip in enumerate(strips):
        values = [phrase for phrase in strip.phrases if phrase.is_value]
        if not all(_EXPONENT.fullmatch(value.string) for value in values):
            values = [value for value in values if value.string == "1/2"]
        for exponent in values:
            if _rehome(exponent, index, result) and (source := result[index]):
                rest = [phrase for phrase in source.phrases if phrase is not exponent]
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
            phrase = _raise(phrase, text.slice(0, match.start(1)), "2", rest)
        phrases.append(phrase)
    return Strip(phrases, strip)


def _rehome(exponent: Phrase, index: int, strips: list[Strip | None]) -> bool:
    is_two = exponent.string == "2"
    for near in (index + 1, index, index + 2, index - 1) if is_two else (index + 1, index):
        host = strips[near] if 0 <= near < len(strips) else None
        if host is None or len(host.string) > 1000:
            continue
        for position, phrase in enumerate(host.phrases):
            at = _hole_for(exponent, phrase, host, same_line=near == index, just_below=near == index + 1)
            if at is not None:
                text = phrase.text
                mended = _raise(phrase, text.slice(0, at), exponent.string, text.slice(at, len(text.text)))
                strips[near] = Strip([*host.phrases[:position], mended, *host.phrases[position + 1 :]], host)
                return True
    return False


def _hole_for(exponent: Phrase, phrase: Phrase, host: Strip, *, same_line: bool, just_below: bool) -> int | None:
    """Where in a phrase the exponent belongs, if anywhere."""

    def distance(at: int) -> float:
        return (exponent.left - phrase.left - phrase.width * at / len(phrase.string)) / host.em

    if exponent.left <= host.left:
        return None
    for hole in _HOLE.finditer(phrase.string) if exponent.string == "2" else ():
        is_open = phrase.string[hole.end() : hole.end() + 2] in (" )", " ]")
        # On its own line, a 2 after a unit may well be that label's value.
        if abs(distance(hole.end())) <= _REACH and (not same_line or (is_open and len(host.phrases) > 2)):
            return hole.end()
    # On the base's own line, only a fraction is sure not to be the next cell.
    for base in _BASE.finditer(phrase.string) if just_below or (same_line and exponent.string == "1/2") else ():
        if -0.6 <= distance(base.end()) <= _REACH / 2:
            return base.end()
    return None


def _raise(phrase: Phrase, before: Text, exponent: str, after: Text) -> Phrase:
    if after.text.startswith((" )", " ]")):
        after = after.slice(1, len(after.text))
    middle = Text.at(raised(exponent), before.place(len(before.text) - 1))
    return Phrase([Word(Text.join([before, middle, after], ""), phrase.left, phrase.right)])
