"""Numbers on the command line, such as 236,194 or 4*3^10-2. They are parsed, never evaluated."""

import re
from fractions import Fraction

from gasketry._core.errors import LimitError
from gasketry._util.checks import show

MAX_DIGITS = 4000
_MAX_BITS = int(MAX_DIGITS * 3.32)
_MAX_TOKENS = 200
_TOKEN = re.compile(
    r"\s*(?:(?P<digits>(?:[1-9]\d{0,2}(?:[,_]\d{3})+(?!\d)|\d+)(?:\.\d*)?|\.\d+)"
    r"(?:[eE](?P<exponent>[-+]?\d+))?|(?P<sign>\*\*|[-+*/^()]))",
    re.ASCII,
)


def _bits(value: Fraction) -> int:
    return max(value.numerator.bit_length(), value.denominator.bit_length())


class _Parser:
    """By recursive descent. A power binds to the right, and tighter than a sign."""

    def __init__(self, text: str, name: str) -> None:
        self.text, self.name = text, name
        self.tokens: list[str | Fraction] = []
        rest = text.replace("−", "-").replace("·", "*").replace("×", "*").strip()
        while rest:
            match = _TOKEN.match(rest)
            if match is None or len(self.tokens) >= _MAX_TOKENS:
                raise self.malformed()
            self.tokens.append(
                match["sign"].replace("**", "^") if match["sign"] else self.literal(match)
            )
            rest = rest[match.end() :]
        self.tokens.reverse()

    def malformed(self) -> ValueError:
        return ValueError(
            f"{self.name} must be a number such as 236194, 236,194, 1e6 or 4*3^10-2, "
            f"not {show(self.text)}"
        )

    def too_large(self) -> LimitError:
        return LimitError(f"{self.name} {show(self.text)} is too large: over {MAX_DIGITS} digits")

    def literal(self, match: re.Match[str]) -> Fraction:
        if len(match[0]) > MAX_DIGITS:
            raise self.too_large()
        scale = self.raised(Fraction(10), Fraction(match["exponent"] or 0))
        return self.bounded(Fraction(re.sub("[,_]", "", match["digits"])) * scale)

    def bounded(self, value: Fraction) -> Fraction:
        if _bits(value) > _MAX_BITS:
            raise self.too_large()
        return value

    def raised(self, base: Fraction, exponent: Fraction) -> Fraction:
        if exponent.denominator != 1:
            raise ValueError(f"{self.name} may only have whole exponents, not {show(self.text)}")
        if (_bits(base) - 1) * abs(exponent) > _MAX_BITS:
            raise self.too_large()
        return self.bounded(base**exponent.numerator)

    def take(self, *signs: str) -> str | None:
        return str(self.tokens.pop()) if self.tokens and self.tokens[-1] in signs else None

    def sum(self) -> Fraction:
        value = self.product()
        while sign := self.take("+", "-"):
            value = self.bounded(value + self.product() * (1 if sign == "+" else -1))
        return value

    def product(self) -> Fraction:
        value = self.power()
        while sign := self.take("*", "/"):
            value = self.bounded(value * self.power() if sign == "*" else value / self.power())
        return value

    def power(self) -> Fraction:
        if sign := self.take("+", "-"):
            return self.power() * (1 if sign == "+" else -1)
        if self.take("("):
            value = self.sum()
            if not self.take(")"):
                raise self.malformed()
        elif self.tokens and isinstance(token := self.tokens.pop(), Fraction):
            value = token
        else:
            raise self.malformed()
        return self.raised(value, self.power()) if self.take("^") else value


def parse_number(text: str, name: str) -> int | float:
    """An exact integer if the value is whole, or else a float."""
    parser = _Parser(text, name)
    try:
        value = parser.sum()
        if parser.tokens:
            raise parser.malformed()
        if value.denominator == 1:
            return int(value)
        if float(value).is_integer():
            raise ValueError(f"{name} {show(text)} is too close to a whole number to tell apart")
        return float(value)
    except ZeroDivisionError:
        raise ValueError(f"{name} {show(text)} divides by zero") from None
    except OverflowError:
        raise ValueError(f"{name} {show(text)} is large and not whole") from None
