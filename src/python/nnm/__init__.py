"""Nonlinear normal modes of structures with bumpers, gaps and other non-smooth springs.

    model = nnm.Model(mass=[1, 1], stiffness=[[2, -1], [-1, 2]],
                      springs=[nnm.Unilateral(dof=1, side="positive", gap=1, stiffness=10)])
    curve = model.backbone(mode=1, energy=(0.5, 20))
    curve["energy"], curve["omega"]

DOFs, modes and springs count from 1, as in model files. Rows of a result count from 0.
"""
from ._elements import ElementKind, Parameter, elements
from ._library import BadInput, Error, call, text
from ._loads import Base, Excitation, Harmonic, MovingGap, Unbalance
from ._model import Model
from ._result import NotConverged, Result, read_result
from ._running import Option, options
from ._springs import (Annular, Element, Field, Friction, Iwan, Jenkins, Law, Multinomial,
                       Polynomial, Stateful, Table, Tanh, Unilateral)
from ._study import study

__all__ = ["Annular", "BadInput", "Base", "Element", "ElementKind", "Error", "Excitation", "Field",
           "Friction", "Harmonic", "Iwan", "Jenkins", "Law", "Model", "MovingGap", "Multinomial",
           "NotConverged", "Option", "Parameter", "Polynomial", "Result", "Stateful", "Table",
           "Tanh", "Unbalance", "Unilateral", "elements", "options", "read_result",
           "set_blas_threads", "study"]

__version__ = text(call("version"))


def set_blas_threads(threads: int) -> None:
    """Sets the threads of OpenBLAS for the whole process, NumPy's too if it shares the library."""
    call("set_blas_threads", threads)
