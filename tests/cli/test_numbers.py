import pytest
from hypothesis import given
from hypothesis import strategies as st

import gasketry as gk
from gasketry._cli.numbers import parse_number


@pytest.mark.parametrize(
    "text, value",
    [
        ("236194", 236194),
        ("236,194", 236194),
        (" 236_194 ", 236194),
        ("4*3^10-2", 236194),
        ("4·3**10 − 2", 236194),
        ("1e6", 10**6),
        ("1.5E3", 1500),
        ("1e30", 10**30),
        ("2^3^2", 512),
        ("-2^2", -4),
        ("2^-1", 0.5),
        ("(4+4/9)*3^5", 1080),
        ("10-3-2", 5),
        ("17.25", 17.25),
    ],
)
def test_values(text, value):
    result = parse_number(text, "--mass")
    assert result == value and type(result) is type(value)


@pytest.mark.parametrize(
    "text",
    [
        "",
        "2,5",
        "1,0000",
        "1 2",
        "abc",
        "nan",
        "2*",
        "(1",
        "1)",
        "1/0",
        "0^-1",
        "2^.5",
        "__import__('os')",
        "(" * 999,
        "1e20+.5",
    ],
)
def test_malformed(text):
    with pytest.raises(ValueError, match="--mass"):
        parse_number(text, "--mass")


@pytest.mark.parametrize(
    "text", ["9^9^9^9", "1e999999999", "1e-999999999", "9" * 5000, "10^3999*10^3999"]
)
def test_too_large(text):
    with pytest.raises(gk.LimitError, match="too large"):
        parse_number(text, "--mass")


sums = st.recursive(
    st.integers(0, 99).map(lambda n: (str(n), n)),
    lambda inner: st.builds(
        lambda a, b, k: (f"({a[0]})*({b[0]})-({a[0]})^{k}+1", a[1] * b[1] - a[1] ** k + 1),
        inner,
        inner,
        st.integers(0, 2),
    ),
    max_leaves=3,
)


@given(sums)
def test_arithmetic(pair):
    assert parse_number(pair[0], "m") == pair[1]


@given(st.text("0129.,_eE+-*/^() ") | st.text())
def test_anything_is_a_number_or_a_value_error(text):
    try:
        assert isinstance(parse_number(text, "--mass"), int | float)
    except ValueError as error:
        assert str(error).startswith("--mass")
