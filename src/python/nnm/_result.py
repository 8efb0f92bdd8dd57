"""The table that an analysis returns."""
import contextlib
import ctypes
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from ._library import (NOT_CONVERGED, BadInput, Error, Floats, Handle, attempt, call, check, create,
                       floats_at, function, integers, raise_for, text)
from ._running import Guard
from ._springs import Dof, Springs

_SIGNALS = ("displacement", "strain", "force")


def _column(handle: Handle, position: int, name: bytes, rows: int) -> NDArray[Any]:
    values = np.zeros(rows)
    if not call("result_column_values", handle, position, values):
        read = function("result_text")
        return np.array([text(read(handle, row, name)) for row in range(rows)], dtype=str)
    whole = call("result_column_is_integer", handle, position)
    return values.astype(int) if whole and np.isfinite(values).all() else values


# pandas takes the columns of a dict, but only the keys of any other mapping.
class Result(dict[str, NDArray[Any]]):
    """Maps each column's name to an array. `pandas.DataFrame(result)` makes it a table."""

    def __init__(self, handle: Handle, springs: Springs | None) -> None:
        self._handle = handle
        self._springs = springs
        self._guard = springs.guard if springs else Guard()
        self.rows: int = call("result_rows", handle)
        self.notes: list[str] = [text(call("result_note", handle, note))
                                 for note in range(call("result_notes", handle))]
        for position in range(call("result_columns", handle)):
            name = call("result_column_name", handle, position)
            self[text(name)] = _column(handle, position, name, self.rows)

    def __repr__(self) -> str:
        return f"<nnm.Result: {self.rows} rows of {', '.join(self)}>"

    def fact(self, name: str) -> float:
        """A number that belongs to the whole result, such as "observed"."""
        value: float = call("result_fact", self._handle, name)
        if np.isnan(value):
            raise KeyError(name)
        return value

    def numbers(self, row: int, name: str) -> Floats:
        """Numbers that belong to a row, such as "lambdas"."""
        count = ctypes.c_int()
        address = call("result_list", self._handle, range(self.rows)[row], name,
                       ctypes.byref(count))
        if not address:
            raise KeyError(name)
        return floats_at(address, count.value).copy()

    def _orbit(self, row: int) -> tuple[int, Springs]:
        orbit = call("result_orbit", self._handle, range(self.rows)[row])
        if not orbit or not self._springs:
            raise BadInput("this result holds no periodic motions; Model.reopen gives those of a "
                           "saved one")
        return orbit, self._springs

    def history(self, row: int = 0, samples: int = 512, dofs: Sequence[Dof] = ()) -> "Result":
        """One period of a row: time, the DOFs' motion (default: the observed one's), and each
        spring's strain and force."""
        orbit, springs = self._orbit(row)
        numbers = integers([springs.find(dof) for dof in dofs], "dofs")
        with self._guard.watching():
            table = create("result", "orbit_history", orbit, samples, len(numbers), numbers)
        return Result(table, springs)

    def coefficients(self, row: int, signal: Literal["displacement", "strain", "force"],
                     index: Dof) -> tuple[Floats, Floats]:
        """The cosines and sines, from harmonic 0 up, of a DOF's or a spring's signal."""
        if signal not in _SIGNALS:
            raise BadInput(f"the signal is one of {', '.join(_SIGNALS)}, not {signal!r}")
        orbit, springs = self._orbit(row)
        cosines, sines = np.zeros((2, call("orbit_harmonics", orbit) + 1))
        with self._guard.watching():
            check("orbit_coefficients", orbit, _SIGNALS.index(signal),
                  springs.find(index) if signal == "displacement" else index, cosines, sines)
        return cosines, sines

    def mode_shapes(self) -> Floats:
        """All DOFs of the linear modes, at unit modal mass, as [row, DOF − 1]."""
        addresses = [call("result_mode_shape", self._handle, row) for row in range(self.rows)]
        if not self._springs or not all(addresses):
            raise BadInput("only a result of Model.modes holds linear modes; `displacements` gives "
                           "a periodic motion")
        dofs = call("model_dofs", self._springs.model)
        return np.array([floats_at(address, dofs) for address in addresses]).reshape(-1, dofs)

    def displacements(self, row: int = 0, samples: int = 512) -> Floats:
        """All DOFs over one period of a row, at the times of `history`, as [time, DOF − 1]."""
        orbit, springs = self._orbit(row)
        if samples < 1:
            raise BadInput(f"samples must be at least 1, not {samples}")
        motion = np.empty((samples + 1, call("model_dofs", springs.model)))
        with self._guard.watching():
            check("orbit_displacements", orbit, samples, motion)
        return motion

    def save_shape(self, path: str | os.PathLike[str], rows: Sequence[int] = (),
                   frames: int = 32) -> None:
        """Writes the linear modes or the motions of these rows (default: all) as a .vtu file for
        ParaView. The `frames` of a period also go into a .pvd file and a folder beside it."""
        numbers = integers([range(self.rows)[row] for row in rows], "rows")
        with self._guard.watching():
            check("shape", self._handle, len(numbers), numbers, frames, os.fsencode(path))

    def save(self, path: str | os.PathLike[str], format: str | None = None) -> None:
        """Writes "csv", "json" or "table"; by default as the file's ending says."""
        ending = Path(path).suffix[1:].lower()
        with self._guard.watching():
            check("result_save", self._handle,
                  format or ("table" if ending in ("", "txt") else ending), os.fsencode(path))

    def plot(self, path: str | os.PathLike[str], x: str | None = None, y: str | None = None,
             beside: Sequence["Result"] = (), units: str | None = None,
             markers: str | None = None) -> None:
        """Draws column `y` against `x`, with other results beside this one: as an interactive page
        if the file's name ends in .html, and otherwise as an SVG figure."""
        results = (self, *beside)
        handles = (ctypes.c_void_p * len(results))(*(one._handle._as_parameter_ for one in results))
        style = (ctypes.c_char_p * 4)(
            *(None if word is None else word.encode() for word in (x, y, units, markers)))
        with contextlib.ExitStack() as stack:
            for guard in sorted({one._guard for one in results}, key=id):
                stack.enter_context(guard.watching())
            check("report_styled" if Path(path).suffix.lower() == ".html" else "plot_styled",
                  len(results), handles, style, os.fsencode(path))

    def reduce(self, column: str) -> "Result":
        """For each case, mode and level, the row in which the column is largest."""
        return Result(create("result", "result_reduce", self._handle, column), None)

    @property
    def observed(self) -> str:
        """What the amplitude is of, such as "node 212.z"."""
        return text(call("result_observed", self._handle))

    def map(self, path: str | os.PathLike[str], rows: Sequence[int] = ()) -> None:
        """Draws an SVG map of where the model's interfaces stick, slip and open in these rows; by
        default in a few along the curve."""
        numbers = integers([range(self.rows)[row] for row in rows], "rows")
        with self._guard.watching():
            check("map", self._handle, len(numbers), numbers, os.fsencode(path))


def read_result(path: str | os.PathLike[str]) -> Result:
    """The table of a result that was saved as JSON. `Model.reopen` gives its motions back."""
    return Result(create("result", "result_read", os.fsencode(path)), None)


class NotConverged(Error):
    """Not everything asked for was solved. `result` holds what was, or is None."""

    def __init__(self, message: str, result: Result | None = None) -> None:
        super().__init__(message)
        self.result = result


def analyse(guard: Guard, springs: Springs | None, name: str, *arguments: Any) -> Result:
    """Calls a function whose last two parameters are the place for a result and the error."""
    address = ctypes.c_void_p()
    with guard.watching():
        status, message = attempt(name, *arguments, ctypes.byref(address))
        result = Result(Handle("result", address.value), springs) if address else None
    if status == NOT_CONVERGED:
        notes = [note for note in result.notes if note != message] if result else []
        raise NotConverged("\n".join([message, *notes[:10]]), result)
    raise_for(status, message)
    assert result is not None
    return result
