"""Parses the arithmetic that a report writes out, such as `(1.64 mW / 5 mm) × √2.48`."""

import math
import re
from collections.abc import Iterator, Sequence

from extractors.figures import Expression, Figure, Operation
from extractors.patterns import lazy

Token = Figure | str

_MOST_TOKENS = 120
_SYMBOL = lazy(r"(?<=\))\^?1/2|\^\(?-?\d{1,3}(?:\.\d{1,5})?\)?|sqrt|log(?:10|#{2})?|lg|pi\b|[a-z]{2,}|\S", re.I)
_SPELLINGS = {
    "×": "*", "x": "*", "·": "*", "∗": "*", "•": "*", "⋅": "*", "÷": "/", "–": "-", "[": "(", "{": "(", "]": ")",
    "1/2": "^0.5", "^1/2": "^0.5", "}": ")", "sqrt": "√", "pi": "π", "lg": "log", "log10": "log", "log##": "log",
}  # fmt: skip
_SIGNS = frozenset("+-*/()^√π") | {"log"}
_TRAILING_UNITS = frozenset({"mw", "w", "dbm", "db", "cm", "ghz", "mhz"})


class _NotArithmeticError(Exception):
    pass


def symbols(text: str) -> Iterator[str]:
    """The operators and words between two numbers."""
    for symbol in _SYMBOL.findall(text):
        yield _SPELLINGS.get(symbol.lower(), symbol.lower())


def is_sign(token: Token) -> bool:
    return isinstance(token, str) and (token in _SIGNS or token.startswith("^"))


def parse_tail(tokens: Sequence[Token]) -> Expression | None:
    """The arithmetic with which the tokens end; None if a symbol or a word takes part in it."""
    tokens = list(tokens[-_MOST_TOKENS:])
    while tokens and tokens[-1] in _TRAILING_UNITS:
        tokens.pop()
    start = len(tokens)
    while start and (isinstance(tokens[start - 1], Figure) or is_sign(tokens[start - 1])):
        start -= 1
    parser = _Parser(tokens[start:], after_word=start > 0)
    try:
        expression = parser.sum()
    except _NotArithmeticError:
        return None
    return expression if parser.finished and isinstance(expression, Operation) else None


def operands(expression: Expression | None) -> Iterator[Figure]:
    if isinstance(expression, Figure):
        yield expression
    elif isinstance(expression, Operation):
        for operand in expression.operands:
            yield from operands(operand)


def operators(expression: Expression | None) -> set[str]:
    if isinstance(expression, Operation):
        return {expression.operator}.union(*map(operators, expression.operands))
    return {"π"} if expression == math.pi else set()


class _Parser:
    def __init__(self, tokens: list[Token], after_word: bool) -> None:
        self.tokens = tokens
        self.position = 0
        self.after_word = after_word

    @property
    def finished(self) -> bool:
        return self.position == len(self.tokens)

    def peek(self) -> Token | None:
        return None if self.finished else self.tokens[self.position]

    def take(self) -> Token:
        if self.finished:
            raise _NotArithmeticError
        self.position += 1
        return self.tokens[self.position - 1]

    def sum(self) -> Expression:
        terms = [self.product()]
        while True:
            token = self.peek()
            if token in ("+", "-"):
                self.take()
                terms.append(self.product() if token == "+" else Operation("negate", (self.product(),)))
            elif isinstance(token, Figure) and token.text[0] in "+-–":
                terms.append(self.product())
            else:
                return terms[0] if len(terms) == 1 else Operation("+", tuple(terms))

    def product(self) -> Expression:
        left = self.juxtaposed()
        while (token := self.peek()) in ("*", "/"):
            self.take()
            left = Operation(str(token), (left, self.juxtaposed()))
        return left

    def juxtaposed(self) -> Expression:
        """`4π` and `20 log 3` bind more tightly than a division before them."""
        left = self.power()
        while self.peek() in ("π", "(", "√", "log") or (
            self.tokens[self.position - 1] == "π" and isinstance(self.peek(), Figure)
        ):
            left = Operation("*", (left, self.power()))
        return left

    def power(self) -> Expression:
        base = self.atom()
        token = self.peek()
        if not (isinstance(token, str) and token.startswith("^")):
            return base
        self.take()
        if token.endswith(")") and "(" not in token:
            self.tokens.insert(self.position, ")")
        elif "(" in token and not token.endswith(")"):
            number = token.strip("^(")
            self.tokens[self.position : self.position] = ["(", Figure.constant(number)]
            return Operation("^", (base, self.atom()))
        return Operation("^", (base, self.atom() if token == "^" else float(token.strip("^()"))))

    def atom(self) -> Expression:
        token = self.take()
        if isinstance(token, Figure):
            return token
        if token == "π":
            return math.pi
        if token in ("√", "log"):
            return Operation(token, (self.atom(),))
        if token == "-" and not (self.after_word and self.position == 1):
            return Operation("negate", (self.atom(),))
        if token == "(":
            inner = self.sum()
            if self.take() == ")":
                return inner
        raise _NotArithmeticError
