"""The nonlinear springs, with the keys that they have in a model file."""
import abc
import ctypes
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Literal

import numpy as np
from numpy.typing import ArrayLike

from ._elements import elements
from ._library import (BadInput, Floats, Handle, Strain, Value, call, callback, check, floats,
                       floats_at, integers)
from ._running import Guard

Dof = int | str
"""A number from 1, or text such as "212.z" or "x=0.7"."""

_STRAIN_KEYS = ("dof", "between", "row")
_KINDS = elements()


class Springs:
    """A model's handle, with the callbacks that must live as long as it or a result of it does."""

    def __init__(self, model: Handle) -> None:
        self.model = model
        self.guard = Guard()
        self.callbacks: list[Any] = []

    def find(self, dof: Dof) -> int:
        number = np.zeros(1, dtype=np.intc)
        check("model_find_dof", self.model, str(dof), number)
        return int(number[0])

    def keep(self, kind: str, body: Callable[..., Any]) -> Any:
        self.callbacks.append(callback(kind, body))
        return self.callbacks[-1]


class Spring(abc.ABC):
    @abc.abstractmethod
    def _add(self, springs: Springs) -> None:
        """Adds itself to the model."""


class _Values:
    """Makes an element's nnm_values, and keeps alive the arrays that they point to."""

    def __init__(self, springs: Springs) -> None:
        self.springs = springs
        self.arrays: list[Any] = []
        self.width = 0  # the strains so far

    def address(self, array: Any) -> int:
        self.arrays.append(array)
        return int(array.ctypes.data)

    def terms(self, keys: Any) -> tuple[ArrayLike, ArrayLike]:
        items = keys.items() if isinstance(keys, Mapping) else []
        match [(key, value) for key, value in items if value is not None]:
            case [("dof", dof)]:
                return [self.springs.find(dof)], [1]
            case [("between", ends)] if len(ends) == 2:
                return [self.springs.find(dof) for dof in ends], [-1, 1]
            case [("row", given)]:
                row = floats(given, "row")
                if len(row) != call("model_dofs", self.springs.model):
                    raise BadInput(f"row needs a number for each DOF, not {len(row)}")
                return np.flatnonzero(row) + 1, row[row != 0]
        raise BadInput("a spring needs one of dof=i, between=(i, j) and row=[...]")

    def strain(self, keys: Any) -> Strain:
        listed, factors = self.terms(keys)
        dofs = integers(listed, "dofs")
        return Strain(len(dofs), self.address(dofs), self.address(floats(factors, "row")))

    def field(self, force: Callable[[Floats], ArrayLike]) -> Any:
        count = self.width

        def evaluate(strains: int) -> Floats:
            forces = floats(force(floats_at(strains, count).copy()), "a field's force")
            if len(forces) != count:
                raise BadInput(f"a field on {count} DOFs returned {len(forces)} forces")
            return forces

        shielded = self.springs.guard.shield(evaluate, math.nan)

        def field(strains: int, forces: int, _: int) -> None:
            floats_at(forces, count)[:] = shielded(strains)

        return self.springs.keep("field", field)

    def make(self, name: str, value_type: str | None, given: Any) -> Value:
        """With no type it is the name alone, which the library refuses in its own words."""
        value = Value(name.encode())
        if value_type == "number":
            value.number = float(given)
        elif value_type == "word":
            value.word = (given if isinstance(given, str) else repr(given)).encode()
        elif value_type in ("numbers", "points"):
            numbers = floats(given, name, 1 if value_type == "numbers" else 2)
            if numbers.shape[1:] not in ((), (2,)):
                raise BadInput(f"each of the {name} is a pair")
            value.count, value.numbers = len(numbers), self.address(numbers)
        elif value_type == "strains":
            listed = given if isinstance(given, Sequence) else [given]
            value.count = len(listed)
            value.strains = (Strain * len(listed))(*map(self.strain, listed))
            self.width += len(listed)
        elif value_type == "function":
            value.function = ctypes.cast(self.field(given), ctypes.c_void_p)
        return value


class Element(Spring):
    """Any kind of element, by its law and its keys; `elements()` lists them.

    As in a model file, the parameter "strain" is given as dof=, between= or row=. A strain of
    another name is a dict of one such key, and several are a list of dicts.
    """

    def __init__(self, law: str, **keys: Any) -> None:
        self.law = law
        self.keys = keys

    def __repr__(self) -> str:
        keys = "".join(f", {name}={value!r}" for name, value in self.keys.items())
        return f"Element({self.law!r}{keys})"

    def _add(self, springs: Springs) -> None:
        kind = _KINDS.get(self.law.lower())
        types = {name: known.type for name, known in kind.parameters.items()} if kind else {}
        keys = dict(self.keys)
        if "strain" in types and "strain" not in keys:
            keys["strain"] = {key: keys.pop(key) for key in _STRAIN_KEYS if key in keys}
        maker = _Values(springs)
        # A function comes last, since it must know the number of strains.
        names = sorted(keys, key=lambda name: types.get(name.lower()) == "function")
        values = [maker.make(name, types.get(name.lower()), keys[name]) for name in names]
        check("model_add_element", springs.model, self.law, len(values),
              (Value * len(values))(*values))


@dataclass(frozen=True, kw_only=True)
class _Strained(Spring):
    """The strain is u[dof], or u[j] − u[i] for between=(i, j), or row · u."""
    _law: ClassVar[str]
    dof: Dof | None = None
    between: tuple[Dof, Dof] | None = None
    row: ArrayLike | None = None

    def _keys(self, *names: str) -> dict[str, Any]:
        return {name: getattr(self, name) for name in names if hasattr(self, name)}

    def _add(self, springs: Springs) -> None:
        Element(self._law, **self._keys(*_STRAIN_KEYS, *_KINDS[self._law].parameters))._add(springs)


@dataclass(frozen=True, kw_only=True)
class Unilateral(_Strained):
    """A stop that is met when the strain passes the gap on that side."""
    _law = "unilateral"
    stiffness: float
    gap: float = 0
    side: Literal["negative", "positive", "both"] = "negative"
    exponent: float = 1


@dataclass(frozen=True, kw_only=True)
class Polynomial(_Strained):
    """force = coefficients[0]·strain + coefficients[1]·strain² + …"""
    _law = "polynomial"
    coefficients: ArrayLike


@dataclass(frozen=True, kw_only=True)
class Table(_Strained):
    """Straight between the points (strain, force), and on beyond the ends."""
    _law = "table"
    points: ArrayLike


@dataclass(frozen=True, kw_only=True)
class Law(_Strained):
    """Your own Lipschitz force(strain). `typical` is a strain of the size at which it bends."""
    force: Callable[[float], float]
    typical: float

    # A function of one float spares each sample the two arrays of a general callback.
    def _add(self, springs: Springs) -> None:
        force, maker = self.force, _Values(springs)
        law = springs.guard.shield(lambda strain, _: float(force(strain)), math.nan)
        check("model_add_law", springs.model, maker.strain(self._keys(*_STRAIN_KEYS)),
              springs.keep("law", law), None, self.typical)


@dataclass(frozen=True, kw_only=True)
class Field(Spring):
    """Your own force(u) on several DOFs, in their order, which derives from a potential."""
    dofs: Sequence[Dof]
    force: Callable[[Floats], ArrayLike]
    typical: float

    def _add(self, springs: Springs) -> None:
        Element("callback", strains=[{"dof": dof} for dof in self.dofs], force=self.force,
                typical=self.typical)._add(springs)
