"""Turns an expression into a function of columns. Only the syntax handled here is allowed.

Numbers, dates (as days since 1970) and conditions (as 1 and 0) are float arrays in which NaN is
missing. A condition on a missing value is missing, unless the rest settles it. A result that does
not exist, such as a division by zero, is infinite, so that it cannot pass for a missing value.
"""

import ast
import re
import warnings
from collections.abc import Callable, Collection
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np

from sapreport.errors import suggest
from sapreport.plan import operations as op
from sapreport.plan.operations import Array

Slot = tuple[str, str]
"""A name and a visit."""
Fetch = Callable[[Slot], Array]

LONGEST = 2000
EPOCH = date(1970, 1, 1)


class ExpressionError(ValueError):
    """An expression cannot be understood."""


@dataclass(frozen=True)
class Term:
    """An expression or a part of one: its type, how to evaluate it, and what it reads."""

    type: str
    evaluate: Callable[[Fetch], Array]
    levels: Collection[str] = ()
    reads: frozenset[Slot] = frozenset()


def column(slot: Slot, kind: str, levels: Collection[str] = ()) -> Term:
    """The term for the values kept under `slot`."""
    return Term(kind, lambda fetch: fetch(slot), levels, frozenset([slot]))


def _apply(kind: str, function: Callable[..., Array], *terms: Term) -> Term:
    def evaluate(fetch: Fetch) -> Array:
        return function(*(term.evaluate(fetch) for term in terms))

    return Term(kind, evaluate, (), frozenset().union(*(term.reads for term in terms)))


def _constant(kind: str, value: float) -> Term:
    return Term(kind, lambda _: np.array(value, dtype=float))


@dataclass(frozen=True)
class Compiler:
    """Compiles expressions. `resolve` gives the term for a name, at a visit if one is written."""

    resolve: Callable[[str, str | None], Term]
    window: tuple[float, float] | None = None

    def compile(self, text: str, kind: str) -> Term:
        """The term for `text`, which must be ``continuous``, ``date`` or ``condition``."""
        if len(text) > LONGEST:
            raise ExpressionError(f"this is over {LONGEST} characters. Derive it in steps.")
        if "\0" in text:
            raise ExpressionError("this holds a null character. Type it again.")
        try:
            with warnings.catch_warnings(action="ignore"):
                tree = ast.parse(" ".join(text.splitlines()).strip(), mode="eval")
            return self._as(kind, tree.body)
        except (SyntaxError, RecursionError, MemoryError, OverflowError):
            raise ExpressionError(
                f"'{text}' is not a valid expression. Compare with ==, join conditions with "
                "and, or and not, and put levels in quotes."
            ) from None

    def _as(self, kind: str, node: ast.expr) -> Term:
        if kind == "date" and isinstance(node, ast.Constant):
            return _constant("date", _days(node.value))
        term = self._term(node)
        if kind == "condition" and set(term.levels) == {"Yes", "No"}:
            return _apply(kind, lambda values: op.among(values, ["Yes"]), term)
        if term.type != kind:
            found, needed = _TYPE_NAMES[term.type], _TYPE_NAMES[kind]
            hint = " Declare `type: date`." if (term.type, kind) == ("date", "continuous") else ""
            raise ExpressionError(
                f"'{ast.unparse(node)}' is {found}, where {needed} is needed.{hint}"
            )
        return term

    def _term(self, node: ast.expr) -> Term:
        match node:
            case ast.Constant(value=int() | float() as value) if not isinstance(value, bool):
                return _constant("continuous", float(value))
            case ast.Name(id=name):
                return self.resolve(name, None)
            case ast.Attribute(value=ast.Name()):
                return self.resolve(ast.unparse(node), None)
            case ast.Subscript(value=ast.Name() | ast.Attribute() as name_node, slice=visit):
                return self.resolve(ast.unparse(name_node), _code(visit))
            case ast.UnaryOp(op=ast.Not(), operand=operand):
                return _apply("condition", op.negation, self._as("condition", operand))
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                return _apply("continuous", op.strict(np.negative), self._as("continuous", operand))
            case ast.BoolOp(op=joint, values=parts):
                join = op.all_of if isinstance(joint, ast.And) else op.any_of
                return _apply("condition", join, *(self._as("condition", part) for part in parts))
            case ast.BinOp(op=operator) if type(operator) in _ARITHMETIC:
                return self._arithmetic(node)
            case ast.Compare(left=left, ops=operators, comparators=rest):
                links = map(self._comparison, [left, *rest], operators, rest)
                return _apply("condition", op.all_of, *links)
            case ast.IfExp(test=test, body=body, orelse=other):
                kind = self._measured(body)
                terms = self._as("condition", test), self._as(kind, body), self._as(kind, other)
                return _apply(kind, op.choose, *terms)
            case ast.Call(func=ast.Name(id=name), args=[_, *_] as arguments, keywords=[]):
                return self._call(name, arguments)
        hint = " Write a power as **." if "^" in ast.unparse(node) else ""
        raise ExpressionError(f"'{ast.unparse(node)}' is not allowed in an expression.{hint}")

    def _measured(self, node: ast.expr) -> str:
        kind = self._term(node).type
        return kind if kind in ("date", "condition") else "continuous"

    def _arithmetic(self, node: ast.BinOp) -> Term:
        left, right = self._term(node.left), self._term(node.right)
        kinds = (left.type, type(node.op), right.type)
        if kinds not in _WITH_DATES and {left.type, right.type} - {"continuous", "condition"}:
            raise ExpressionError(
                f"'{ast.unparse(node)}' does arithmetic on {_TYPE_NAMES[left.type]} and "
                f"{_TYPE_NAMES[right.type]}. Use numbers, or subtract one date from another."
            )
        function = op.strict(_ARITHMETIC[type(node.op)])
        return _apply(_WITH_DATES.get(kinds, "continuous"), function, left, right)

    def _comparison(self, left: ast.expr, operator: ast.cmpop, right: ast.expr) -> Term:
        if isinstance(operator, ast.NotEq | ast.NotIn):
            positive = ast.Eq() if isinstance(operator, ast.NotEq) else ast.In()
            return _apply("condition", op.negation, self._comparison(left, positive, right))
        if isinstance(operator, ast.In) and isinstance(right, ast.List | ast.Tuple) and right.elts:
            equals = (self._comparison(left, ast.Eq(), option) for option in right.elts)
            return _apply("condition", op.any_of, *equals)
        if type(operator) not in _COMPARISONS:
            raise ExpressionError("compare with ==, !=, <, <=, >, >= or `in [a, b]`.")
        if isinstance(left, ast.Constant) and not isinstance(right, ast.Constant):
            left, right, operator = right, left, _MIRRORED[type(operator)]()
        first = self._term(left)
        if first.type in ("categorical", "text"):
            return self._level_test(first, operator, left, right)
        compare = op.comparison(_COMPARISONS[type(operator)])
        return _apply("condition", compare, first, self._as(first.type, right))

    def _level_test(self, term: Term, operator: ast.cmpop, left: ast.expr, right: ast.expr) -> Term:
        name = ast.unparse(left)
        if not isinstance(operator, ast.Eq):
            raise ExpressionError(f"'{name}' has no order. Test it with ==, != or `in [a, b]`.")
        if isinstance(right, ast.Name) and right.id in term.levels:
            raise ExpressionError(f'put the level in quotes: {name} == "{right.id}".')
        if not isinstance(right, ast.Constant | ast.UnaryOp):
            return _apply("condition", op.same, term, self._as(term.type, right))
        level = _code(right)
        if term.levels and level not in term.levels:
            hint = suggest(level, term.levels)
            raise ExpressionError(f"'{level}' is not the code of a level of '{name}'. {hint}")
        return _apply("condition", lambda values: op.among(values, [level]), term)

    def _call(self, name: str, arguments: list[ast.expr]) -> Term:
        if name not in FUNCTIONS:
            raise ExpressionError(f"there is no function '{name}'. {suggest(name, FUNCTIONS)}")
        if name == "recorded":
            return _apply("condition", op.any_recorded, *map(self._term, arguments))
        if name in _OF_SEVERAL:
            kind = self._measured(arguments[0])
            return _apply(kind, _OF_SEVERAL[name], *(self._as(kind, each) for each in arguments))
        if len(arguments) != 1:
            raise ExpressionError(f"{name}() takes one value.")
        if name == "missing":
            return _apply("condition", op.negation, self._call("recorded", arguments))
        if name == "is_true":
            return _apply("condition", op.is_true, self._as("condition", arguments[0]))
        number = self._as("continuous", arguments[0])
        if name in _OF_A_NUMBER:
            return _apply("continuous", op.strict(_OF_A_NUMBER[name]), number)
        if self.window is None:
            raise ExpressionError("in_window() needs a `window` at each of this variable's visits.")
        return _apply("condition", op.between(*self.window), number)


def _code(node: ast.expr) -> str:
    return str(node.value) if isinstance(node, ast.Constant) else ast.unparse(node)


def _days(value: object) -> float:
    try:
        if re.fullmatch(r"\d{4}-\d\d-\d\d", str(value)):
            return (date.fromisoformat(str(value)) - EPOCH).days
    except ValueError:
        pass
    raise ExpressionError(f"'{value}' is not a date. Write one in quotes, as \"2020-03-01\".")


_TYPE_NAMES = {
    "continuous": "a number",
    "categorical": "a category",
    "condition": "a condition",
    "date": "a date",
    "text": "text",
}
_ARITHMETIC: dict[type, Any] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.Pow: np.power,
}
_WITH_DATES: dict[tuple[str, type, str], str] = {
    ("date", ast.Sub, "date"): "continuous",
    ("date", ast.Sub, "continuous"): "date",
    ("date", ast.Add, "continuous"): "date",
}
_COMPARISONS: dict[type, Any] = {
    ast.Eq: np.equal,
    ast.Lt: np.less,
    ast.LtE: np.less_equal,
    ast.Gt: np.greater,
    ast.GtE: np.greater_equal,
}
_MIRRORED: dict[type, type[ast.cmpop]] = {
    ast.Eq: ast.Eq,
    ast.Lt: ast.Gt,
    ast.LtE: ast.GtE,
    ast.Gt: ast.Lt,
    ast.GtE: ast.LtE,
}
_OF_A_NUMBER: dict[str, Any] = {
    "abs": np.abs,
    "exp": np.exp,
    "floor": lambda values: np.floor(op.settled(values)),
    "log": np.log,
    "round": op.round_half_away,
    "sqrt": np.sqrt,
}
_OF_SEVERAL: dict[str, Callable[..., Array]] = {
    "coalesce": op.coalesce,
    "max": op.strict(lambda *values: np.max(values, axis=0)),
    "min": op.strict(lambda *values: np.min(values, axis=0)),
}
FUNCTIONS = sorted([*_OF_A_NUMBER, *_OF_SEVERAL, "in_window", "is_true", "missing", "recorded"])
