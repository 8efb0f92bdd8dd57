"""The static load and the excitation."""
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np

from ._keys import amend, has_dicts, listed
from ._library import BadInput, check
from ._springs import Dof, Springs, Vector

Load = Vector | Mapping[Any, float]


class Excitation(NamedTuple):
    """The force amplitude·cos(ωt + phase)."""
    dof: Dof
    amplitude: float
    phase: float = 0


class Harmonic(NamedTuple):
    """The force amplitude·cos(harmonic·ωt + phase)."""
    dof: Dof
    amplitude: float
    phase: float = 0
    harmonic: int = 1


class Unbalance(NamedTuple):
    """The force unbalance·(harmonic·ω)²·cos(harmonic·ωt + phase)."""
    dof: Dof
    unbalance: float
    phase: float = 0
    harmonic: int = 1


class MovingGap(NamedTuple):
    """The spring's strain is B u − amplitude·cos(harmonic·ωt + phase)."""
    spring: int
    amplitude: float
    phase: float = 0
    harmonic: int = 1


@dataclass(frozen=True, kw_only=True)
class Base:
    """The supports move as cos(harmonic·ωt + phase), times an `acceleration` or a `displacement`:
    along a `direction`, or with each DOF moved as far as `vector` says."""
    acceleration: float | None = None
    displacement: float | None = None
    direction: Literal["x", "y", "z"] | None = None
    vector: Vector | None = None
    phase: float = 0
    harmonic: int = 1


Source = Excitation | Harmonic | Unbalance | MovingGap | Base | Mapping[str, Any]


def _add_source(springs: Springs, source: Any, what: str) -> None:
    if isinstance(source, (Base, Mapping)):
        keys = {"base": vars(source)} if isinstance(source, Base) else source
        amend(springs.model, "excitation", keys, what=what)
        return
    if not isinstance(source, (tuple, list, np.ndarray)) or len(source) < 3:
        raise BadInput(f"{what} must be an nnm.Excitation, an nnm.Base or their like, or a dict "
                       f"of a model file's keys, not {source!r}")
    kind = 2 if isinstance(source, MovingGap) else int(isinstance(source, Unbalance))  # nnm_source
    place = source.spring if isinstance(source, MovingGap) else springs.find(source[0])
    check("model_add_source", springs.model, kind, place, getattr(source, "harmonic", 1),
          source[1], source[2])


def add_excitation(springs: Springs, sources: Any) -> None:
    for number, source in enumerate(listed(sources, Excitation, Harmonic, Unbalance, MovingGap), 1):
        _add_source(springs, source, f"excitation {number}")


def add_load(springs: Springs, load: Any) -> None:
    if isinstance(load, Mapping) and not has_dicts(load):
        forces = [(springs.find(dof), force) for dof, force in load.items()]
    else:
        vector = springs.vector(load, "load")
        forces = [(int(index) + 1, vector[index]) for index in np.flatnonzero(vector)]
    for dof, force in forces:
        check("model_add_load", springs.model, dof, force)
