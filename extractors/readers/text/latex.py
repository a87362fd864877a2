"""LaTeX mathematics as plain text."""

import re

from extractors.patterns import lazy
from extractors.readers.glyphs import raised

_SIGNS = dict(
    pair.split("=", 1)
    for pair in [
        "times=×",
        "cdot=·",
        "div=÷",
        "pm=±",
        "mp=∓",
        "le=≤",
        "leq=≤",
        "leqslant=≤",
        "ge=≥",
        "geq=≥",
        "geqslant=≥",
        "lt=<",
        "gt=>",
        "ne=≠",
        "neq=≠",
        "approx=≈",
        "sim=~",
        "ast=*",
        "pi=π",
        "mu=µ",
        "lambda=λ",
        "eta=η",
        "theta=θ",
        "phi=φ",
        "rho=ρ",
        "sigma=σ",
        "Sigma=Σ",
        "sum=Σ",
        "Delta=Δ",
        "delta=δ",
        "Omega=Ω",
        "alpha=α",
        "beta=β",
        "gamma=γ",
        "Gamma=Γ",
        "epsilon=ε",
        "tau=τ",
        "infty=∞",
        "circ=°",
        "degree=°",
        "to=→",
        "rightarrow=→",
        "Rightarrow=⇒",
        "dots=…",
        "ldots=…",
        "cdots=…",
        "vee=∨",
        "S=§",
    ]
)
_SPACES = frozenset(["quad", "qquad", " ", ",", ";", ":"])
_SILENT = frozenset(
    [
        "left",
        "right",
        "big",
        "Big",
        "bigg",
        "Bigg",
        "displaystyle",
        "textstyle",
        "limits",
        "rm",
        "bf",
        "it",
        "!",
        "text",
        "textrm",
        "textbf",
        "textit",
        "mathrm",
        "mathbf",
        "mathit",
        "mathsf",
        "boldsymbol",
        "operatorname",
        "mbox",
        "underline",
        "overline",
        "boxed",
        "bar",
        "hat",
    ]
)
_TOKEN = lazy(r"\\[A-Za-z]+|\\.|.", re.DOTALL)
_DEEPEST = 40


def latex_to_text(source: str) -> str:
    tokens = _TOKEN.findall(source)[::-1]
    parts = []
    while tokens:
        parts.append(_item(tokens, 0))
    return " ".join("".join(parts).split())


def _argument(tokens: list[str], depth: int) -> str:
    while tokens and tokens[-1] == " ":
        tokens.pop()
    return _item(tokens, depth + 1).strip() if tokens else ""


def _item(tokens: list[str], depth: int) -> str:
    """Takes one sign, group or command with its arguments off the end of `tokens`."""
    token = tokens.pop()
    if depth > _DEEPEST or token == "}":
        return ""
    if token == "{":
        parts = []
        while tokens and tokens[-1] != "}":
            parts.append(_item(tokens, depth + 1))
        del tokens[-1:]
        return "".join(parts)
    if token == "^":
        return raised(_argument(tokens, depth))
    if token == "_":
        return _argument(tokens, depth)
    if token in "&~":
        return " "
    return _command(token[1:], tokens, depth) if token[0] == "\\" and len(token) > 1 else token


def _command(name: str, tokens: list[str], depth: int) -> str:
    if name in ("frac", "dfrac", "tfrac"):
        return f"({_argument(tokens, depth)})/({_argument(tokens, depth)})"
    if name == "sqrt":
        return f"√({_argument(tokens, depth)})"
    if name in ("begin", "end", "tag", "label", "hspace"):
        _argument(tokens, depth)
        return " "
    if name in _SILENT:
        return ""
    if name in _SPACES:
        return " "
    return "; " if name == "\\" else _SIGNS.get(name, name)
