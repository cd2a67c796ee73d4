"""Print `treerank/_generated.pyi`, from which type checkers and editors learn the constructors."""

import inspect
import textwrap
from collections.abc import Iterator

from treerank import _generated

HEADER = """\
# `make python-stubs` writes this file from the library's table of families. Do not edit it.
# ruff: noqa: F401 (which of these the keys need depends on the table)
from collections.abc import Iterable
from typing import SupportsIndex

from ._arrays import Integers
from ._family import Family
from ._nodes import Nodes
from ._readers import Item
"""


def declaration(name: str) -> Iterator[str]:
    function = getattr(_generated, name)
    if function.__name__ != name:
        yield f"{name} = {function.__name__}"
        return
    yield f"def {name}("
    parameters = inspect.signature(function).parameters.values()
    yield from (f"    {p.name}: {p.annotation}," for p in parameters if p.default is p.empty)
    yield "    *,"
    optional = (p for p in parameters if p.default is not p.empty)
    yield from (f"    {p.name}: {p.annotation} = {p.default}," for p in optional)
    yield ") -> Family:"
    yield textwrap.indent(f'"""{function.__doc__}\n"""', "    ")


def stubs() -> str:
    names = _generated.__all__
    exports = "\n".join(["__all__ = [", *(f'    "{name}",' for name in names), "]"])
    aliases_last = sorted(names, key=lambda name: getattr(_generated, name).__name__ != name)
    declarations = ("\n".join(declaration(name)) for name in aliases_last)
    return "\n\n".join([HEADER.rstrip(), exports, *declarations]) + "\n"


if __name__ == "__main__":
    print(stubs(), end="")
