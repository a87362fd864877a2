"""Takes inline HTML, Markdown and LaTeX out of a piece of text."""

import re
from html import unescape

from extractors.patterns import lazy
from extractors.readers import glyphs
from extractors.readers.text.latex import latex_to_text

_MAY_HOLD_MARKUP = lazy(r"[<&$\\*_`^]|\]\(")
_MATH = lazy(r"\$\$([^$]{1,4000})\$\$|\$(?=\S)([^$]{1,1000})(?<=\S)\$(?!\d)|\\\(((?:[^\\]|\\[^()]){1,1000}+)\\\)")
_BARE_COMMAND = lazy(r"\\(?:frac|sqrt|times|cdot|pi|text|mathrm|leq?|geq?|pm|mu|lambda)(?![A-Za-z])")
_RAISED = lazy(r"( ?)(?:<sup>([^<]{0,80})</sup>|\^\{([^{}]{0,80})\}|\^([-\d.]{1,8})\^)( (?=[)\]]))?", re.IGNORECASE)
_LOWERED = lazy(r" ?(?:<sub>([^<]{0,80})</sub>|_\{([^{}]{0,80})\})", re.IGNORECASE)
_TAKES_EXPONENT = lazy(r"(?:(?<![A-Za-z])(?:[cm]?m|[fRrdDE])|(?<![\d.])10)$")
# Frequency is raised to these powers in the rules, and converters write them level.
_LEVELLED_EXPONENT = lazy(r"f(?<![A-Za-z]f)(0[.,]\d{1,4}|1/2)")
_ROUND_BULLET = "\uf06c"  # in Wingdings; in Symbol it is λ
_BREAK = lazy(r"<(?:br|/p|/li|/div|/tr)\s{0,3}/?>", re.IGNORECASE)
_CHECKBOX = lazy(r"<input\b[^<>]{0,200}>", re.IGNORECASE)
_TAG = lazy(
    r"</?(?:a|b|i|u|s|p|em|strong|span|div|font|ul|ol|li|sub|sup|small|big|center|code|mark|img|hr|h[1-6]|math|ins|del"
    r"|table|thead|tbody|tr|td|th)(?:\s+[\w-]+=[^<>]{0,500})?\s?/?>|<!--[^<>]{0,500}-->",
    re.IGNORECASE,
)
_ENTITY = lazy(r"&(?:#\d{1,7}|#x[\da-fA-F]{1,6}|[A-Za-z][A-Za-z\d]{1,10});")
_LINK = lazy(
    r"!?\[([^\[\]]{0,300})\]\((?:#|https?:|mailto:|[\w./-]{1,200}\.(?:png|jpe?g|svg|html?|md|pdf))[^()\s]{0,500}\)"
)
# A star between operands multiplies, and one beside a value marks a footnote: emphasis opens and closes at word edges.
_EMPHASIS = lazy(r"(?<![\w*)\\])(\*{1,3}|__|`)(?!(?<!\*\*)\(\d)(?=[^\s*])([^*`]{1,400}?)(?<=[^\s\\])\1(?![\w*(])")
_ESCAPE = lazy(r"\\([*_|#$%&<>\[\]().~+-])")


def clean(text: str) -> str:
    """Plain text; a line break in the markup becomes a newline."""
    if text.startswith(_ROUND_BULLET) and (len(text) == 1 or text[1:3].lstrip().isupper()):
        text = "•" + text[1:]
    if _MAY_HOLD_MARKUP.search(text):
        text = _without_markup(text)
    return _LEVELLED_EXPONENT.sub(_raise_again, glyphs.plain(text).strip())


def _raise_again(match: re.Match[str]) -> str:
    return "f" + glyphs.raised(match[1])


def is_bold(text: str) -> bool:
    """Whether a whole line is marked up as bold."""
    for opening, closing in (("**", "**"), ("<b>", "</b>"), ("<strong>", "</strong>")):
        if text.startswith(opening) and text.endswith(closing) and opening not in text[len(opening) : -len(closing)]:
            return True
    return False


def without_math(text: str) -> str:
    if "$" not in text and "\\" not in text:
        return text
    text = _MATH.sub(lambda match: latex_to_text(match[1] or match[2] or match[3]), text)
    return latex_to_text(text) if _BARE_COMMAND.search(text) else text


def _without_markup(text: str) -> str:
    text = without_math(text)
    text = _LOWERED.sub(lambda match: (match[1] or match[2] or "").strip(), text)
    text = _RAISED.sub(_exponent, text)
    if "<" in text:
        text = _CHECKBOX.sub(lambda match: "☒" if "checked" in match[0] else "☐", text)
        text = _TAG.sub("", _BREAK.sub("\n", text))
    text = _LINK.sub(lambda match: "" if match[0][0] == "!" else match[1], text)
    text = _EMPHASIS.sub(r"\2", _EMPHASIS.sub(r"\2", text))
    return _ENTITY.sub(lambda match: unescape(match[0]), _ESCAPE.sub(r"\1", text))


def _exponent(match: re.Match[str]) -> str:
    attached = _TAKES_EXPONENT.search(match.string[max(match.start() - 4, 0) : match.start()])
    exponent = glyphs.plain(unescape(match[2] or match[3] or match[4] or "")).replace("–", "-")
    return ("" if attached else match[1]) + glyphs.raised(exponent)
