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
from ._keys import has_dicts, read
from ._library import (BadInput, Floats, Handle, Strain, Value, call, callback, check, floats,
                       floats_at, integers)
from ._running import Guard

Dof = int | str | Mapping[str, Any]
"""A number from 1, text such as "212.z" or "x=0.7", or a model file's {"x": 0.7}."""

Vector = ArrayLike | Sequence[Mapping[str, Any]] | Mapping[str, Any]
"""A number for each DOF, or a model file's items such as [{"dof": 3, "value": 1.5}]."""

StrainKeys = Mapping[str, Any]
"""One of {"dof": i}, {"between": (i, j)} and {"row": [...]}."""

StatefulFunction = Callable[[Floats, Floats, Floats], tuple[ArrayLike, ArrayLike]]
"""From the strains, their rates and the states to the forces and the states' rates."""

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
        if isinstance(dof, Mapping):
            read("model_parse_dof", [self.model], dof, number)
        else:
            check("model_find_dof", self.model, str(dof), number)
        return int(number[0])

    def vector(self, given: Any, what: str) -> Floats:
        vector = np.zeros(call("model_dofs", self.model))
        if has_dicts(given):
            read("model_parse_vector", [self.model], given, vector, what=what)
            return vector
        numbers = floats(given, what)
        if len(numbers) != len(vector):
            raise BadInput(f"{what} needs a number for each DOF, not {len(numbers)}")
        return numbers

    def keep(self, kind: str, body: Callable[..., Any]) -> Any:
        self.callbacks.append(callback(kind, body))
        return self.callbacks[-1]


class Spring(abc.ABC):
    @abc.abstractmethod
    def _add(self, springs: Springs) -> None:
        """Adds itself to the model."""


class _Values:
    """Makes an element's nnm_values, and keeps alive the arrays that they point to."""

    def __init__(self, springs: Springs, states: int | None = None) -> None:
        self.springs = springs
        self.states = states  # None unless the element is stateful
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
                row = self.springs.vector(given, "row")
                return np.flatnonzero(row) + 1, row[row != 0]
        raise BadInput("a spring needs one of dof=i, between=(i, j) and row=[...]")

    def strain(self, keys: Any) -> Strain:
        listed, factors = self.terms(keys)
        dofs = integers(listed, "dofs")
        return Strain(len(dofs), self.address(dofs), self.address(floats(factors, "row")))

    def function(self, evaluate: Callable[[Floats], Floats], inputs: int, outputs: int) -> Any:
        shielded = self.springs.guard.shield(
            lambda given: evaluate(floats_at(given, inputs).copy()), math.nan)

        def field(given: int, returned: int, _: int) -> None:
            floats_at(returned, outputs)[:] = shielded(given)

        return self.springs.keep("field", field)

    def field(self, force: Callable[[Floats], ArrayLike]) -> Any:
        count = self.width

        def evaluate(strains: Floats) -> Floats:
            forces = floats(force(strains), "a field's force")
            if len(forces) != count:
                raise BadInput(f"a field on {count} DOFs returned {len(forces)} forces")
            return forces

        return self.function(evaluate, count, count)

    def stateful(self, function: StatefulFunction, states: int) -> Any:
        count = self.width

        def evaluate(given: Floats) -> Floats:
            pair = function(given[:count], given[count:2 * count], given[2 * count:])
            if not isinstance(pair, (tuple, list)) or len(pair) != 2:
                raise BadInput("a stateful function must return the pair (forces, state_rates)")
            forces = floats(pair[0], "a stateful function's forces")
            rates = floats(pair[1], "a stateful function's state rates")
            if (len(forces), len(rates)) != (count, states):
                raise BadInput(f"a stateful function of {count} strains and {states} states "
                               f"returned {len(forces)} forces and {len(rates)} state rates")
            return np.concatenate((forces, rates))

        return self.function(evaluate, 2 * count + states, count + states)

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
        elif value_type == "rows":
            if isinstance(given, Sequence) and len({np.shape(row) for row in given}) > 1:
                raise BadInput(f"the rows of {name} must be equally long")
            rows = floats(given, name, 2)
            (value.count, value.number), value.numbers = rows.shape, self.address(rows)
        elif value_type == "strains":
            listed = given if isinstance(given, Sequence) else [given]
            value.count = len(listed)
            value.strains = (Strain * len(listed))(*map(self.strain, listed))
            self.width += len(listed)
        elif value_type == "function":
            body = self.field(given) if self.states is None else self.stateful(given, self.states)
            value.function = ctypes.cast(body, ctypes.c_void_p)
        return value


def _count_states(keys: Mapping[str, Any]) -> int:
    """The library refuses any count that this would change."""
    count = float({name.lower(): value for name, value in keys.items()}.get("states", 0))
    return int(count) if math.isfinite(count) else 0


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
        maker = _Values(springs, _count_states(keys) if "states" in types else None)
        # A function comes last, since it must know the number of strains.
        names = sorted(keys, key=lambda name: types.get(name.lower()) == "function")
        values = [maker.make(name, types.get(name.lower()), keys[name]) for name in names]
        check("model_add_element", springs.model, self.law, len(values),
              (Value * len(values))(*values))


class _Named(Spring):
    """An element whose attributes are the keys of its law."""
    _law: ClassVar[str]

    def _keys(self, *names: str) -> dict[str, Any]:
        return {name: getattr(self, name) for name in names if hasattr(self, name)}

    def _add(self, springs: Springs) -> None:
        Element(self._law, **self._keys(*_STRAIN_KEYS, *_KINDS[self._law].parameters))._add(springs)


@dataclass(frozen=True, kw_only=True)
class _Strained(_Named):
    """The strain is u[dof], or u[j] − u[i] for between=(i, j), or row · u."""
    dof: Dof | None = None
    between: tuple[Dof, Dof] | None = None
    row: Vector | None = None


@dataclass(frozen=True, kw_only=True)
class Unilateral(_Strained):
    """A stop that is met when the strain passes the gap on that side.

    Its force is times 1 + damping·(rate of depth). In place of `damping`, give the `restitution`
    of an impact at `speed`. A negative stiffness makes a crack that opens.
    """
    _law = "unilateral"
    stiffness: float
    gap: float = 0
    side: Literal["negative", "positive", "both"] = "negative"
    exponent: float = 1
    damping: float = 0
    restitution: float = 1
    speed: float = 0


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
class Jenkins(_Strained):
    """A spring behind a slider, which slips once the force reaches the limit."""
    _law = "jenkins"
    stiffness: float
    limit: float


@dataclass(frozen=True, kw_only=True)
class Iwan(_Strained):
    """A bolted joint, whose microslip dissipates as amplitude^(3 + chi), up to the force limit."""
    _law = "iwan"
    stiffness: float
    limit: float
    chi: float
    beta: float
    sliders: int = 100


@dataclass(frozen=True, kw_only=True)
class Tanh(_Strained):
    """Smooth dry friction: force = limit·tanh(rate of strain / speed)."""
    _law = "tanh"
    limit: float
    speed: float


@dataclass(frozen=True, kw_only=True)
class Friction(_Named):
    """A stop with the normal force N, and a slider along one or two tangents, which slips at
    coefficient·N."""
    _law = "friction"
    normal: StrainKeys
    tangent: StrainKeys | Sequence[StrainKeys]
    stiffness: float
    tangent_stiffness: float
    coefficient: float
    gap: float = 0
    side: Literal["negative", "positive", "both"] = "negative"


@dataclass(frozen=True, kw_only=True)
class Annular(_Named):
    """A ring that is met when the radius of two strains passes the gap. The friction round it is
    coefficient·tanh(sliding / speed) of the radial force; `surface_speed` is a spinning shaft's."""
    _law = "annular"
    strains: Sequence[StrainKeys]
    stiffness: float
    gap: float
    coefficient: float = 0
    speed: float = 0
    surface_speed: float = 0


@dataclass(frozen=True, kw_only=True)
class Multinomial(_Named):
    """A polynomial in several strains and their rates. A term is the strain that it acts on, from
    1, a coefficient, a power for each strain and, in all terms or none, a power for each rate."""
    _law = "multinomial"
    strains: StrainKeys | Sequence[StrainKeys]
    terms: ArrayLike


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


@dataclass(frozen=True, kw_only=True)
class Stateful(_Named):
    """Your own function(strains, rates, states) -> (forces, state_rates), with that many `states`,
    which are zero at rest. `typical` is a strain of the size at which it bends."""
    _law = "stateful"
    strains: StrainKeys | Sequence[StrainKeys]
    function: StatefulFunction
    typical: float
    states: int = 0
