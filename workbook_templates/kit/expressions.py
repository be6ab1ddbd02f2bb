"""Spreadsheet formulas that carry their value, so that a workbook is written already calculated."""

import datetime as dt
import operator
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import udfs


@dataclass(frozen=True)
class Expr:
    """A formula's text, without the equals sign, and what it evaluates to."""

    text: str
    value: Any

    def __add__(self, other: object) -> "Expr":
        return _binary(self, "+", other, operator.add)

    def __radd__(self, other: object) -> "Expr":
        return _binary(other, "+", self, operator.add)

    def __sub__(self, other: object) -> "Expr":
        return _binary(self, "-", other, operator.sub)

    def __rsub__(self, other: object) -> "Expr":
        return _binary(other, "-", self, operator.sub)

    def __mul__(self, other: object) -> "Expr":
        return _binary(self, "*", other, operator.mul)

    def __rmul__(self, other: object) -> "Expr":
        return _binary(other, "*", self, operator.mul)

    def __truediv__(self, other: object) -> "Expr":
        return _binary(self, "/", other, operator.truediv)

    def __neg__(self) -> "Expr":
        return Expr(f"(-{self.text})", -self.value)


@dataclass(frozen=True)
class Reference(Expr):
    """One cell's value. A chart needs its bare address, which is `place`."""

    place: str


def expr(value: object) -> Expr:
    """A constant as a formula spells it. None is empty text, which leaves an argument out."""
    if isinstance(value, Expr):
        return value
    if value is None or isinstance(value, str | dt.date):
        text = "" if value is None else str(value)
        return Expr('"' + text.replace('"', '""') + '"', text)
    return Expr(str(value).upper(), value)


def act(name: str, *arguments: object) -> Expr:
    """A call of one of the add-in's formulas, computed now."""
    parts = [expr(argument) for argument in arguments]
    return Expr(_call_text(name, parts), udfs.call(name, *(part.value for part in parts)))


def function(name: str, compute: Callable[..., object], *arguments: object) -> Expr:
    """A call of one of the spreadsheet's own functions, with its twin in Python."""
    parts = [expr(argument) for argument in arguments]
    return Expr(_call_text(name, parts), compute(*(part.value for part in parts)))


def index(table: Expr, row: int, column: int) -> Expr:
    """One cell of a table, counted from zero with the header."""
    return pick(table, expr(row + 1), column)


def pick(table: Expr, row: Expr, column: int) -> Expr:
    """As `index`, for a row that a formula gives, and so counts from one."""
    return function("INDEX", lambda rows, r, c: rows[r - 1][c - 1], table, row, column + 1)


def date_parts(iso_date: Expr) -> tuple[Expr, ...]:
    """Year, month and day of a date that a formula returns as text."""
    return tuple(
        function("VALUE", int, function("MID", lambda x, at, n: x[at - 1 :][:n], iso_date, *place))
        for place in ((1, 4), (6, 2), (9, 2))
    )


def if_equal(left: object, right: object, then: object, otherwise: object) -> Expr:
    a, b = expr(left), expr(right)
    test = Expr(f"{a.text}={b.text}", ("" if a.value is None else a.value) == b.value)
    return function("IF", lambda same, yes, no: yes if same else no, test, then, otherwise)


def joined(*parts: object) -> Expr:
    """Text and values, end to end."""
    pieces = [expr(part) for part in parts]
    return Expr("&".join(p.text for p in pieces), "".join(_as_text(p.value) for p in pieces))


def options(fixed: str = "", **live: Expr) -> Expr:
    """An options text that follows input cells. A cell that starts blank may stay so."""
    parts: list[object] = []
    for key, cell in live.items():
        setting = joined(f"{key}=", cell, "; ")
        parts.append(if_equal(cell, "", "", setting) if cell.value is None else setting)
    return joined(*parts, *([fixed] if fixed else []))


def _as_text(value: object) -> str:
    return "" if value is None else f"{value:.15g}" if isinstance(value, float) else str(value)


def _call_text(name: str, parts: list[Expr]) -> str:
    return f"{name}({','.join(part.text for part in parts)})"


def _binary(left: object, sign: str, right: object, compute: Callable[[Any, Any], Any]) -> Expr:
    a, b = expr(left), expr(right)
    return Expr(f"({a.text}{sign}{b.text})", compute(a.value, b.value))
