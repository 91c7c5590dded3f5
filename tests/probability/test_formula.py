import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from trussrel_gui.errors import InputError
from trussrel_gui.probability.formula import MAX_DEPTH, MAX_LENGTH, parse_formula

VALUES = {"a": np.array([2.0]), "b": np.array([3.0]), "φ": np.array([0.5])}


def value(text):
    with np.errstate(all="ignore"):
        return float(np.squeeze(parse_formula(text, list(VALUES)).evaluate(VALUES.__getitem__)))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("-a**2", -4),
        ("2**-a", 0.25),
        ("a**b**2", 512),
        ("a - b - 1", -2),
        ("12/a/b*2", 4),
        ("a^2 + 1", 5),
        ("φ × a − 1", 0),
        ("1 < a < b", 1),
        ("3 > a > b", 0),
        ("(a > 1) + (b > 1) - (a == b)", 2),
        ("where(a >= b, sqrt(-1), max(a, b, 1))", 3),
        ("1.5e2 + .5 + 2.", 152.5),
        ("cos(pi) * log(exp(a))", -2),
        ("9**9**9**9", math.inf),
        ("1/0", math.inf),
        (" + ".join(["a"] * 5000), 10_000),
        ("abs(" * (MAX_DEPTH - 1) + "a" + ")" * (MAX_DEPTH - 1), 2),
    ],
    ids=lambda one: str(one)[:20],
)
def test_arithmetic(text, expected):
    assert value(text) == pytest.approx(expected)


def test_an_undefined_value_is_not_hidden_by_a_comparison_or_a_minimum():
    assert all(math.isnan(value(text)) for text in ("where(sqrt(-a) > 1, 1, 2)", "min(log(-a), 1)", "(-a)**0.5"))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a + * b", 'character 5, in "a \\+ ►\\* b"'),
        ("a - B", 'is it "b"'),
        ("2a", "character 2.*operator"),
        ("a(b)", "character 2.*operator"),
        ("a +\n (b", "line 2, character 2.*never closed"),
        ("a - 1,5", "decimals with a point"),
        ("a = b", "only the margin"),
        ("sqrt(a, b)", "takes 1 value, not 2"),
        ("a -", "formula ends"),
        ("1e999", "too large"),
        (" ", "empty"),
        ("__import__('os')", "no function"),
        ("a.real", "character 2"),
        ("a if b else 1", "character 3"),
        ("(" * 5000 + "a", "nested more than"),
        ("-" * 5000 + "a", "nested more than"),
        ("a" + "**a" * 5000, "nested more than"),
        ("a" + "+a" * MAX_LENGTH, "the limit is"),
    ],
    ids=lambda one: one[:12],
)
def test_faults_are_pointed_at(text, words):
    with pytest.raises(InputError, match=words):
        value(text)


PIECES = [*"ab+-*/(),<>=.^ \n1e_'[φ²", "**", "min", "where", "sqrt", "pi", "2.5", "<="]


@settings(max_examples=300)
@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join) | st.text(max_size=12))
def test_any_text_gives_a_number_or_a_short_message(text):
    try:
        assert isinstance(value(text), float)
    except InputError as error:
        assert len(str(error)) < 300


def combined(parts):
    return st.tuples(parts, st.sampled_from([" + ", " - ", "*", "/", "**", "*-"]), parts).map("".join) | parts.map(
        "({})".format
    )


@settings(max_examples=150)
@given(st.recursive(st.sampled_from(["a", "b", "φ"]), combined, max_leaves=8))
def test_precedence_is_pythons(text):
    with np.errstate(all="ignore"):
        expected = float(eval(text, dict(VALUES))[0])
    assert value(text) == pytest.approx(expected, nan_ok=True)
