"""What an editor and help() can show of each public name."""

import doctest
import inspect
import re
import typing

import numpy as np
import pytest
from matplotlib.axes import Axes
from numpy.typing import NDArray

import zerove

MODULES = [zerove, zerove.relu, zerove.backends]


def public_objects():
    for module in MODULES:
        for name in module.__all__:
            if not inspect.ismodule(value := getattr(module, name)):
                yield f"{module.__name__}.{name}", value
            for member in vars(value) if inspect.isclass(value) else ():
                if not member.startswith("_") and inspect.isroutine(getattr(value, member)):
                    yield f"{module.__name__}.{name}.{member}", getattr(value, member)


OBJECTS = dict(public_objects())
FUNCTIONS = {name: value for name, value in OBJECTS.items() if inspect.isroutine(value)}
CALLED = FUNCTIONS | {"Arrangement": zerove.Arrangement, "Network": zerove.relu.Network}


def section(value, title):
    found = re.search(
        rf"^{title}\n-+\n(.*?)(?=^\w+\n-+$|\Z)", inspect.getdoc(value), re.MULTILINE | re.DOTALL
    )
    return found and found[1]


@pytest.mark.parametrize("name", OBJECTS)
def test_the_type_hints_resolve(name):
    value = OBJECTS[name]
    # NumPy and matplotlib are imported only when they are used, so some hints name them earlier.
    late = {"np": np, "NDArray": NDArray, "Axes": Axes, "Network": zerove.relu.Network}
    hints = typing.get_type_hints(value, localns=late)
    if name in FUNCTIONS:
        assert hints.keys() == {*inspect.signature(value).parameters, "return"} - {"self"}
    elif issubclass(value, tuple):
        assert tuple(hints) == value._fields
    elif value in CALLED.values():
        hints = typing.get_type_hints(value.__init__)
        assert hints.keys() == {*inspect.signature(value).parameters, "return"}


@pytest.mark.parametrize("name", CALLED)
def test_every_keyword_is_in_the_signature_and_in_the_docstring(name):
    parameters = inspect.signature(CALLED[name]).parameters
    assert all(each.kind != each.VAR_KEYWORD for each in parameters.values())
    heads = re.findall(r"^(\w[\w, ]*) : ", section(CALLED[name], "Parameters") or "", re.MULTILINE)
    assert sorted(re.findall(r"\w+", " ".join(heads))) == sorted(parameters.keys() - {"self"})
    if name in FUNCTIONS and name != "zerove.write":
        assert section(CALLED[name], "Returns")


@pytest.mark.parametrize(
    "value", [*OBJECTS.values(), zerove, zerove.relu], ids=lambda value: value.__name__
)
def test_the_example_runs(value):
    example = doctest.DocTestParser().get_doctest(inspect.getdoc(value), {}, value.__name__, "", 0)
    failed, attempted = doctest.DocTestRunner().run(example)
    assert attempted and not failed


def test_the_names_that_are_imported_late_are_listed():
    assert {"relu", "vertex_array"} <= set(dir(zerove))
    with pytest.raises(AttributeError, match="vertex_list"):
        _ = zerove.vertex_list
