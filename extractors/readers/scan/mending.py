"""Mend what OCR typically does to units and signs. No digit of a number is ever added, removed or changed."""

from extractors.patterns import lazy

# Each replacement is as long as what it replaces, so that every character keeps its place.
_REPAIRS: tuple[tuple[str, str], ...] = (
    (r"(?i)(?<![a-z])mw(?= ?[/1Il|] ?cm)", "mW"),
    (r"(?<=\d)mw\b|(?<=[(\[ ])mw\b|^mw\b", "mW"),
    (r"(?<=W)[1Il|](?=c?m[2²?³'’”\"])", "/"),
    (r"(?<![A-Za-z])w(?= ?/ ?(?:m|kg))", "W"),
    (r"(?<=W/)[Cc][Mm]", "cm"),
    (r"(?:(?<=W/cm)|(?<=W/m)|(?<=W/ cm))(?:2(?![\d.,])|[?³'’”\"°])", "²"),
    (r"(?i)(?<![a-z])d[b8][uµμp]v(?=[/Il1|)\] ]|$)", "dBµV"),
    (r"(?<=dBµV)[1Il|](?=m)", "/"),
    (r"(?i)(?<![a-z])d[b8]m\b", "dBm"),
    (r"(?i)(?<![a-z])d[b8][il]\b", "dBi"),
    (r"(?<=\()w(?=\))|^w$", "W"),
    (r"(?<![A-Za-z])[Vv][Il|]m\b", "V/m"),
    (r"(?<=log)[1l][oO。]", "10"),
    (r"N(?=2π)|[Aλ入](?=/2π)", "λ"),
    (r"(?<![A-Za-z])v(?=/m\b)", "V"),
    (r"\bE[l1|]RP\b", "EIRP"),
    (r"ı", "i"),
    (r"(?<=\b[Ll])[ul1I]m[il1I](?=t)|(?<=\b[Ll])im[ul1I](?=t)", "imi"),
    (r"(?<=FCC )[l1|]D\b", "ID"),
    (r"(?<![A-Za-z])(?:MHZ|Mhz)\b", "MHz"),
    (r"(?<![A-Za-z])(?:GHZ|Ghz)\b", "GHz"),
    (r"(?<=\d)[士土](?= ?\d)|(?<=\d )[士土](?= ?\d)", "±"),
    (r"(?<![\w)])[一—–](?=\d)", "-"),
)
_COMPILED = tuple((lazy(pattern), right) for pattern, right in _REPAIRS)


def mend(text: str) -> str:
    """The same number of characters, with units spelt as they were printed."""
    for pattern, right in _COMPILED:
        text = pattern.sub(right, text)
    return text
