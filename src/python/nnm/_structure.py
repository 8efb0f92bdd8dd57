"""The linear structure: matrices in memory or in files, or a beam."""
import ctypes
import os
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike

from ._keys import PathLike, listed, read
from ._library import BadInput, Handle, call, check, floats, integers

_MATRICES = ("mass", "stiffness", "damping")


class Sparse(Protocol):
    """Any of SciPy's sparse matrices or arrays."""

    def tocoo(self) -> Any:
        """As triplets."""


Matrix = ArrayLike | Sparse | PathLike | Mapping[str, Any]


def _in_memory(matrix: Any) -> bool:
    """SciPy's dictionary of keys is a Mapping too."""
    return hasattr(matrix, "tocoo") or not isinstance(matrix, (str, os.PathLike, Mapping))


def _is_ratios(damping: Any) -> bool:
    return (isinstance(damping, Mapping) and not _in_memory(damping)
            and not {"file", "incidence"} & set(damping))


def _checked(name: str, matrix: Any) -> Any:
    """Sparse triplets, a square array or a diagonal."""
    sparse = hasattr(matrix, "tocoo")
    given = matrix.tocoo() if sparse else np.atleast_1d(floats(matrix, name, None))
    shape = given.shape
    if (sparse or len(shape) != 1) and (len(shape) != 2 or shape[0] != shape[1]):
        raise BadInput(f"{name} must be a square matrix or its diagonal, not of shape {shape}")
    return given


def _set_matrix(model: Handle, name: str, matrix: Any) -> None:
    which, given = _MATRICES.index(name), _checked(name, matrix)
    if isinstance(given, np.ndarray):
        check("model_set_diagonal" if given.ndim == 1 else "model_set_dense", model, which,
              len(given), given)
    else:
        values = floats(given.data, name)
        check("model_set_sparse", model, which, given.shape[0], len(values),
              integers(given.row, name) + 1, integers(given.col, name) + 1, values)


def set_damping(model: Handle, damping: Any) -> None:
    if _in_memory(damping):
        _set_matrix(model, "damping", damping)
    elif not _is_ratios(damping):
        raise BadInput("beside a model file, damping cannot be a file or an incidence: give the "
                       "matrix itself, or name it in the model file")
    elif list(damping) == ["rayleigh"] and np.shape(damping["rayleigh"]) == (2,):
        check("model_set_rayleigh", model, *damping["rayleigh"])
    elif list(damping) == ["modal"]:
        ratios = floats(np.atleast_1d(damping["modal"]), "modal")
        check("model_set_modal_ratios", model, len(ratios), ratios)
    else:
        raise BadInput('damping is a matrix, {"rayleigh": (alpha, beta)} or {"modal": ratio}')


def _write_matrix(path: Path, matrix: Any) -> None:
    given = _checked(path.name, matrix)
    with path.open("wb") as file:
        if isinstance(given, np.ndarray):
            np.save(file, given)
        else:
            np.savez(file, format=b"coo", shape=given.shape, row=given.row, col=given.col,
                     data=floats(given.data, path.name))


def _write_labels(path: Path, labels: Any) -> None:
    lines = (label if isinstance(label, str) else " ".join(map(str, listed(label)))
             for label in listed(labels))
    path.write_text("".join(line + "\n" for line in lines), encoding="utf-8")


def _read(keys: dict[str, Any], folder: PathLike) -> Handle:
    """Arrays go through files, so that they are matched with the other files by the same rules."""
    address = ctypes.c_void_p()
    with tempfile.TemporaryDirectory() as scratch:
        for name in (*_MATRICES, "dofs"):
            if name in keys and _in_memory(keys[name]):
                path = Path(scratch, name)
                (_write_labels if name == "dofs" else _write_matrix)(path, keys[name])
                keys[name] = path
        try:
            read("model_parse", [], keys, os.fsencode(folder), ctypes.byref(address))
        except BadInput as failure:
            raise BadInput(str(failure).replace(scratch + os.sep, "")) from None
    return Handle("model", address.value)


def make_structure(given: Mapping[str, Any], held: list[Any], folder: PathLike) -> Handle:
    """From `mass`, `stiffness`, `damping`, `dofs` and `beam`, of which some are None."""
    keys = {name: value for name, value in given.items() if value is not None}
    if not all(name in _MATRICES and (_in_memory(value) or name == "damping" and _is_ratios(value))
               for name, value in keys.items()):
        return _read({**keys, "held": held}, folder)
    model = Handle("model", call("model_new"))
    _set_matrix(model, "mass", keys["mass"])
    _set_matrix(model, "stiffness", keys["stiffness"])
    hold(model, held)
    if "damping" in keys:
        set_damping(model, keys["damping"])
    return model


def hold(model: Handle, held: list[Any]) -> None:
    """Even with nothing held, this finds Lagrange multipliers."""
    read("model_amend", [model], {"held": held}, None, what="held")
