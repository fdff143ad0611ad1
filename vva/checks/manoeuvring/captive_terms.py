"""The terms of a fit, as arithmetic on a table's columns. They are parsed, and never run as code."""

import ast
import math
import operator
import re
from collections.abc import Callable, Mapping
from typing import Annotated, Any

from pydantic import AfterValidator, Field

from vva.project.fields import Entry, Filled, OneOrMany, Text

FUNCTIONS = ("abs", "sin", "cos", "tan", "sqrt")
_OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}


def identifier(name: str) -> str:
    """A column's name as terms write it: `Y'` is y, and `Run No.` is run_no."""
    return re.sub(r"\W+", "_", name.replace("'", "").casefold()).strip("_")


def calculate(
    expression: str,
    value_of: Callable[[str], Any],
    functions: Mapping[str, Callable[[Any], Any]],
    number: Callable[[float], Any],
) -> Any:
    def walk(node: ast.expr) -> Any:
        match node:
            case ast.Constant(value=int() | float() as value):
                return number(value)
            case ast.Name(id=name):
                return value_of(identifier(name))
            case ast.BinOp(left=left, op=op, right=right) if type(op) in _OPERATORS:
                return _OPERATORS[type(op)](walk(left), walk(right))
            case ast.UnaryOp(op=op, operand=operand) if type(op) in _OPERATORS:
                return _OPERATORS[type(op)](walk(operand))
            case ast.Call(func=ast.Name(id=name), args=[argument], keywords=[]) if name in functions:
                return functions[name](walk(argument))
        raise SyntaxError

    source = re.sub(r"\|([^|]+)\|", r"abs(\1)", expression).replace("^", "**").replace("'", "").strip()
    try:
        return walk(ast.parse(source, mode="eval").body)
    except (SyntaxError, RecursionError, OverflowError):
        allowed = f"+ - * / ^ and {', '.join(FUNCTIONS)}"
        raise ValueError(f"'{expression}' is not arithmetic on columns, with {allowed}") from None


def _arithmetic(expression: str) -> str:
    calculate(expression, lambda name: math.nan, dict.fromkeys(FUNCTIONS, float), lambda value: math.nan)
    return expression


def _definition(text: str) -> str:
    name, equals, expression = text.partition("=")
    if not equals or not identifier(name).isidentifier():
        raise ValueError(f"'{text}' is not of the form name = expression")
    _arithmetic(expression)
    return text


def _filter(text: str) -> str:
    if "=" not in text:
        raise ValueError(f"'{text}' is not of the form column = value")
    return text


Expression = Annotated[Filled, Field(max_length=200), AfterValidator(_arithmetic)]


class FitTerms(Entry):
    """`define` makes variables, as in `v = -sin(beta)`, and `where` selects rows. A column in degrees is in radians."""

    response: Expression
    terms: Annotated[tuple[Expression, ...], OneOrMany, Field(min_length=1)]
    define: Annotated[tuple[Annotated[Text, Field(max_length=200), AfterValidator(_definition)], ...], OneOrMany] = ()
    where: Annotated[tuple[Annotated[Text, AfterValidator(_filter)], ...], OneOrMany] = ()
