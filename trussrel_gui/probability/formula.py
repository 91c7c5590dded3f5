"""An engineer's formula, parsed into a tree of array arithmetic. Nothing in it is ever run as Python."""

import difflib
import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any, NoReturn

import numpy as np

from trussrel_gui.arrays import Floats
from trussrel_gui.errors import InputError

MAX_LENGTH = 100_000  # characters
MAX_DEPTH = 100  # brackets, signs and powers inside one another

Operation = Callable[..., Any]


def _comparison(compare: Operation) -> Operation:
    """True is 1 and false is 0; a comparison with an undefined value is undefined."""
    return lambda left, right: np.where(np.isnan(left) | np.isnan(right), math.nan, compare(left, right))


def _where(condition: Floats, if_true: Floats, if_false: Floats) -> Floats:
    return np.where(np.isnan(condition), math.nan, np.where(condition != 0, if_true, if_false))


# name: (operation, fewest arguments, most)
FUNCTIONS: dict[str, tuple[Operation, int, float]] = {
    **{name: (getattr(np, name), 1, 1) for name in ("sqrt", "exp", "log", "log10", "sin", "cos", "tan", "abs")},
    "min": (lambda *values: reduce(np.minimum, values), 1, math.inf),
    "max": (lambda *values: reduce(np.maximum, values), 1, math.inf),
    "where": (_where, 3, 3),
}
_COMPARISONS = {
    "<": np.less, "<=": np.less_equal, ">": np.greater, ">=": np.greater_equal, "==": np.equal, "!=": np.not_equal
}  # fmt: skip
_ARITHMETIC: dict[str, Operation] = {"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide}
_NAME = r"[^\W\d]\w*"
_TOKEN = re.compile(
    rf"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)|(?P<name>{_NAME})"
    r"|(?P<symbol>\*\*|[<>=!]=|[-+*/^(),<>])|(?P<other>\S)"
)
_TYPOGRAPHY = str.maketrans("−–×·÷", "--**/")


def is_name(text: str) -> bool:
    return bool(re.fullmatch(_NAME, text))


@dataclass(frozen=True)
class Term:
    """`kind` is "number", "variable", "chain" (a sum or product), "comparison", "negative", "power" or a function."""

    kind: str
    parts: tuple["Term", ...] = ()
    value: float = 0.0
    name: str = ""
    symbols: tuple[str, ...] = ()

    def evaluate(self, values: Callable[[str], Floats]) -> Any:
        """`values` gives each variable's samples. Run it under `np.errstate`: undefined results are NaN."""
        if self.kind == "number":
            return np.float64(self.value)
        if self.kind == "variable":
            return values(self.name)
        if self.kind == "chain":
            total = self.parts[0].evaluate(values)
            for symbol, part in zip(self.symbols, self.parts[1:], strict=True):
                total = _ARITHMETIC[symbol](total, part.evaluate(values))
            return total
        parts = [part.evaluate(values) for part in self.parts]
        if self.kind == "comparison":  # a < b < c means both
            steps = zip(self.symbols, parts, parts[1:], strict=False)
            return reduce(np.multiply, (_comparison(_COMPARISONS[symbol])(a, b) for symbol, a, b in steps))
        if self.kind == "power":
            return parts[0] ** parts[1]
        return -parts[0] if self.kind == "negative" else FUNCTIONS[self.kind][0](*parts)

    def names(self) -> set[str]:
        return {self.name} if self.kind == "variable" else {name for part in self.parts for name in part.names()}

    def modes(self) -> Iterator["Term"]:
        """Terms of which this is the least: the modes of a series system, also in `min(a, b) - c`."""
        if self.kind == "min":
            yield from (mode for part in self.parts for mode in part.modes())
            return
        if self.kind == "chain" and self.symbols[0] in "+-":
            for at, (symbol, part) in enumerate(zip(("+", *self.symbols), self.parts, strict=True)):
                if part.kind == ("min" if symbol == "+" else "max"):
                    for inner in part.parts:
                        yield Term("chain", (*self.parts[:at], inner, *self.parts[at + 1 :]), symbols=self.symbols)
                    return
        yield self


@dataclass(frozen=True)
class _Token:
    kind: str
    text: str
    at: int


def parse_formula(text: str, names: Sequence[str]) -> Term:
    """Raises `InputError` with the place of the fault."""
    if len(text) > MAX_LENGTH:
        raise InputError(f"The formula has {len(text):,} characters; the limit is {MAX_LENGTH:,}.")
    if not text.strip():
        raise InputError("The formula is empty.")
    return _Parser(text, names).whole()


class _Parser:
    """Recursive descent with the usual precedence: a power binds tighter than a sign, so -x**2 is -(x**2)."""

    def __init__(self, text: str, names: Sequence[str]) -> None:
        self._text, self._names = text, set(names)
        found = _TOKEN.finditer(text.translate(_TYPOGRAPHY))
        tokens = [_Token(str(one.lastgroup), one[0], one.start()) for one in found]
        self._ahead = [_Token("end", "", len(text.rstrip())), *reversed(tokens)]
        self._depth = 0

    def whole(self) -> Term:
        term = self._expression()
        if self._ahead[-1].kind != "end":
            self._unexpected("an operator such as * or +")
        return term

    def _take(self, *symbols: str) -> str:
        return self._ahead.pop().text if self._ahead[-1].kind == "symbol" and self._ahead[-1].text in symbols else ""

    def _expression(self, level: int = 0) -> Term:
        """Comparisons of sums of products. Each is a flat list, so a long sum is not a deep one."""
        allowed = (tuple(_COMPARISONS), ("+", "-"), ("*", "/"))[level]
        parts, symbols = [], []
        while True:
            parts.append(self._signed() if level == 2 else self._expression(level + 1))
            if not (symbol := self._take(*allowed)):
                break
            symbols.append(symbol)
        return Term("chain" if level else "comparison", tuple(parts), symbols=tuple(symbols)) if symbols else parts[0]

    def _signed(self) -> Term:
        self._depth += 1
        if self._depth > MAX_DEPTH:
            self._fail(self._ahead[-1], f"it is nested more than {MAX_DEPTH} deep")
        if sign := self._take("+", "-"):
            term = Term("negative", (self._signed(),)) if sign == "-" else self._signed()
        else:
            term = self._atom()
            if self._take("**", "^"):
                term = Term("power", (term, self._signed()))
        self._depth -= 1
        return term

    def _atom(self) -> Term:
        token = self._ahead[-1]
        if self._take("("):
            term = self._expression()
            self._close(token)
            return term
        if token.kind not in ("number", "name"):
            self._unexpected("a number, a variable or a bracket")
        self._ahead.pop()
        if token.kind == "number":
            if not math.isfinite(value := float(token.text)):
                self._fail(token, "the number is too large")
            return Term("number", value=value)
        if self._ahead[-1].text == "(":
            return self._call(token)
        if token.text in self._names:
            return Term("variable", name=token.text)
        if token.text == "pi":
            return Term("number", value=math.pi)
        if token.text in FUNCTIONS:
            self._fail(token, f"{token.text} needs brackets, as in {token.text}(x)")
        self._fail(token, f'"{token.text[:40]}" is not in the table of variables{_hint(token.text, self._names)}')

    def _call(self, token: _Token) -> Term:
        if token.text in self._names and token.text not in FUNCTIONS:
            self._unexpected("an operator such as *")
        if token.text not in FUNCTIONS:
            self._fail(token, f'there is no function "{token.text[:40]}"; there are {", ".join(FUNCTIONS)}')
        bracket, parts = self._ahead.pop(), [self._expression()]
        while self._take(","):
            parts.append(self._expression())
        self._close(bracket)
        _, fewest, most = FUNCTIONS[token.text]
        if not fewest <= len(parts) <= most:
            self._fail(token, f"{token.text} takes {fewest} value{'s' * (fewest > 1)}, not {len(parts)}")
        return Term(token.text, tuple(parts))

    def _close(self, bracket: _Token) -> None:
        if self._ahead[-1].kind == "end":
            self._fail(bracket, "this bracket is never closed")
        if not self._take(")"):
            self._unexpected("an operator or a closing bracket")

    def _unexpected(self, wanted: str) -> NoReturn:
        token = self._ahead[-1]
        found = "the formula ends" if token.kind == "end" else f'"{token.text[:40]}" stands'
        advice = {",": " (write decimals with a point)", "=": " (write only the margin, such as R - S)"}
        self._fail(token, f"{found} where {wanted} is needed{advice.get(token.text, '')}")

    def _fail(self, token: _Token, fault: str) -> NoReturn:
        before = self._text[: token.at]
        line, column = before.count("\n") + 1, token.at - before.rfind("\n")
        place = f"line {line}, character {column}" if "\n" in self._text.strip() else f"character {token.at + 1}"
        near = " ".join(f"{before[-20:]}►{self._text[token.at : token.at + 20]}".split())
        raise InputError(f'The formula has a fault at {place}, in "{near}": {fault}.')


def _hint(name: str, names: set[str]) -> str:
    by_lower_case = {known.lower(): known for known in sorted(names)}
    close = difflib.get_close_matches(name[:40].lower(), by_lower_case, 1)
    return f' (is it "{by_lower_case[close[0]]}"?)' if close else ""
