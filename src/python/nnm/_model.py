"""A structure, and its analyses."""
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._keys import PathLike, amend, listed
from ._library import BadInput, Handle, call, check, create, function, integers, text
from ._loads import Load, Source, add_excitation, add_load
from ._result import Result, analyse, read_result
from ._running import OptionValue, Progress, make_options
from ._springs import Dof, Spring, Springs, StrainKeys
from ._structure import Matrix, hold, make_structure, set_damping

Keys = Mapping[str, Any]


def _open(path: PathLike | None, structure: dict[str, Any], held: list[Any],
          folder: PathLike) -> Handle:
    given = {name for name, value in structure.items() if value is not None} - {"damping"}
    if path is None and ("beam" in given or {"mass", "stiffness"} <= given):
        return make_structure(structure, held, folder)
    if path is None or given:
        raise BadInput("give either a model file, or mass= and stiffness=, or beam=")
    model = create("model", "model_read", os.fsencode(path))
    hold(model, held)
    if structure["damping"] is not None:
        set_damping(model, structure["damping"])
    return model


def _add_springs(springs: Springs, items: Any) -> None:
    for number, spring in enumerate(listed(items), 1):
        if isinstance(spring, Spring):
            spring._add(springs)
        else:
            amend(springs.model, "springs", [spring], what=f"spring {number}")


class Model:
    """M ü + K u + ε Bᵀ σ(B u) = F, from a model file, from `mass` and `stiffness`, or a `beam`.

    The keywords are the model file's keys, and take all that those do, as lists and dicts; paths
    in them start at `folder`. Beside a file, `springs`, `interfaces`, `load` and `excitation` add
    to what it has, and the rest replace it. A model does not change once it is made, and keeps its
    linear set-up from one analysis to the next.

    Each analysis takes the command's flags as keywords, which `nnm.options` lists; a range is a
    pair. `progress` is called with the phase and the share done, which is negative if unknown.
    """

    def __init__(self, path: PathLike | None = None, *,
                 mass: Matrix | None = None, stiffness: Matrix | None = None,
                 dofs: PathLike | ArrayLike | Sequence[tuple[int, int | str]] | None = None,
                 beam: Keys | None = None, held: Iterable[Dof] = (), mesh: PathLike | None = None,
                 springs: Iterable[Spring | Keys] | Spring | Keys = (),
                 interfaces: Iterable[Keys] | Keys = (), epsilon: float | None = None,
                 load: Load | None = None, observe: Dof | StrainKeys | None = None,
                 damping: Matrix | None = None, excitation: Iterable[Source] | Source = (),
                 name: str | None = None, folder: PathLike = "") -> None:
        model = _open(path, {"mass": mass, "stiffness": stiffness, "damping": damping,
                             "dofs": dofs, "beam": beam}, listed(held), folder)
        self._springs = Springs(model)
        if mesh is not None:
            amend(model, "mesh", mesh, folder)
        _add_springs(self._springs, springs)
        for number, interface in enumerate(listed(interfaces), 1):
            amend(model, "interfaces", [interface], folder, f"interface {number}")
        add_excitation(self._springs, excitation)
        if load is not None:
            add_load(self._springs, load)
        if epsilon is not None:
            check("model_set_epsilon", model, epsilon)
        if isinstance(observe, Mapping):
            amend(model, "observe", observe)
        elif observe is not None:
            check("model_set_observed", model, self.dof(observe))
        if name is not None:
            check("model_set_name", model, name)
        self.name: str = text(call("model_name", model))
        self.dofs: int = call("model_dofs", model)
        self._solver = Handle("solver", call("solver_new", model))

    def __repr__(self) -> str:
        return f"<nnm.Model {self.name!r}: {self.dofs} DOFs>"

    def dof(self, name: Dof) -> int:
        """The number of the DOF that text such as "212.z" or "x=0.7" names."""
        return self._springs.find(name)

    def _analyse(self, analysis: str, progress: Progress | None, options: dict[str, Any],
                 threads: int = 0, saved: Sequence[Handle] = ()) -> Result:
        springs = self._springs
        modes = integers(options.pop("mode"), "mode") if np.ndim(options.get("mode", 1)) else None
        if isinstance(options.get("record"), str):
            options["record"] = [name.strip() for name in options["record"].split(",")]
        if isinstance(options.get("record"), (list, tuple)):
            options["record"] = [self.dof(dof) for dof in options["record"]]
        settings = make_options(analysis, options)
        report = springs.guard.progress(progress)
        call("options_set_progress", settings, report, None)
        if modes is None:
            return analyse(springs.guard, springs, analysis, self._solver, *saved, settings)
        # Python runs one law at a time, so threads would only wait for each other.
        return analyse(springs.guard, springs, "each_mode", function(analysis), springs.model,
                       settings, len(modes), modes, threads or int(bool(springs.callbacks)))

    def modes(self, *, progress: Progress | None = None, **options: OptionValue) -> Result:
        """The linear modes about the rest state."""
        return self._analyse("modes", progress, options)

    def static(self, *, progress: Progress | None = None, **options: OptionValue) -> Result:
        """The rest state under the load."""
        return self._analyse("static", progress, options)

    def solve(self, mode: int | Sequence[int] = 1, *, threads: int = 0,
              progress: Progress | None = None, **options: OptionValue) -> Result:
        """The point of a mode's backbone with the given energy, amplitude, omega or frequency."""
        return self._analyse("solve", progress, {"mode": mode, **options}, threads)

    def backbone(self, mode: int | Sequence[int] = 1, *, threads: int = 0,
                 progress: Progress | None = None, **options: OptionValue) -> Result:
        """A sweep along a mode's backbone. Several modes run on `threads` (0: one a core)."""
        return self._analyse("backbone", progress, {"mode": mode, **options}, threads)

    def response(self, *, progress: Progress | None = None, **options: OptionValue) -> Result:
        """The periodic response to the excitation, over a range of omega or frequency."""
        return self._analyse("response", progress, options)

    def reopen(self, path: PathLike, *, row: int | None = None,
               progress: Progress | None = None, **options: OptionValue) -> Result:
        """Solves the points of a result that was saved as JSON again, or only that `row` (from 0):
        to a tighter tolerance, with stability, or as the start of a backbone that goes on `to`."""
        saved = read_result(path)
        if row is not None:
            options["row"] = range(saved.rows)[row] + 1
        return self._analyse("reopen", progress, options, saved=[saved._handle])
