"""Calling the C library. Prototypes are read from its header, so none is written twice."""
import ctypes
import functools
import operator
import re
import weakref
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

OK, NOT_CONVERGED, BAD_INPUT, CANCELLED, NO_MEMORY, WRITE_FAILED = range(6)

Floats = NDArray[np.float64]


class Error(Exception):
    """Carries the library's message."""


class BadInput(Error, ValueError):
    """The model, the options or a file cannot be used."""


class Strain(ctypes.Structure):
    """nnm_strain"""
    _fields_ = [("count", ctypes.c_int), ("dofs", ctypes.c_void_p), ("weights", ctypes.c_void_p)]


class Value(ctypes.Structure):
    """nnm_value"""
    _fields_ = [("name", ctypes.c_char_p), ("number", ctypes.c_double), ("word", ctypes.c_char_p),
                ("count", ctypes.c_int), ("numbers", ctypes.c_void_p),
                ("strains", ctypes.POINTER(Strain)), ("function", ctypes.c_void_p),
                ("context", ctypes.c_void_p)]


_FOLDER = Path(__file__).parent
_LIBRARY = ctypes.CDLL(str(_FOLDER / "libnnm.so"))
_HEADER = re.sub(r"/\*.*?\*/", "", (_FOLDER / "nnm.h").read_text(encoding="utf-8"), flags=re.S)
_MESSAGE_SIZE = int(re.findall(r"char message\[(\d+)\]", _HEADER)[0])
_VALUES = {"void": None, "int": ctypes.c_int, "double": ctypes.c_double,
           "size_t": ctypes.c_size_t, "nnm_strain": Strain,
           **dict.fromkeys(re.findall(r"typedef enum (\w+)", _HEADER), ctypes.c_int)}


def _type(declaration: str) -> Any:
    if re.fullmatch(r"const char \*\w*", declaration):
        return ctypes.c_char_p
    return ctypes.c_void_p if "*" in declaration else _VALUES[declaration.split()[0]]


def _prototype(name: str) -> Any:
    """Of a function, or of a type of function."""
    if f"NNM_API nnm_analysis {name};" in _HEADER:
        name = "nnm_analysis"
    returned, listed = re.findall(rf"(?:NNM_API|typedef) ([\w *]+?) ?\b{name}\((.*?)\);",
                                  _HEADER, flags=re.S)[0]
    parameters = [_type(item.strip()) for item in listed.split(",") if item != "void"]
    return ctypes.CFUNCTYPE(_type(returned), *parameters)


@functools.lru_cache(maxsize=None)
def function(name: str) -> Any:
    """nnm_NAME"""
    return _prototype("nnm_" + name)(("nnm_" + name, _LIBRARY))


def callback(kind: str, body: Any) -> Any:
    """An nnm_KIND_function, which lives only as long as what this returns."""
    return _prototype(f"nnm_{kind}_function")(body)


class Handle:
    """Owns an nnm_KIND."""

    def __init__(self, kind: str, address: int | None) -> None:
        if not address:
            raise MemoryError
        self._as_parameter_ = ctypes.c_void_p(address)
        self.free = weakref.finalize(self, function(kind + "_free"), address)
        self.free.atexit = False  # another thread may still be using it


def _pass(argument: Any, kind: Any) -> Any:
    if kind is ctypes.c_int:
        if abs(operator.index(argument)) >= 2**31:
            raise BadInput(f"{argument} is too large")
        return int(argument)
    if kind is ctypes.c_double:
        return float(argument)
    if isinstance(argument, np.ndarray):
        return argument.ctypes.data
    return argument.encode() if isinstance(argument, str) else argument


def call(name: str, *arguments: Any) -> Any:
    """Calls nnm_NAME. Arrays must come from `floats` or `integers`."""
    target = function(name)
    return target(*(_pass(*pair) for pair in zip(arguments, target.argtypes, strict=True)))


def text(raw: bytes) -> str:
    return raw.decode(errors="replace")


def attempt(name: str, *arguments: Any) -> tuple[int, str]:
    """The status and the message of a call whose last parameter is an nnm_error."""
    error = ctypes.create_string_buffer(_MESSAGE_SIZE)
    return call(name, *arguments, error), text(error.value)


def raise_for(status: int, message: str) -> None:
    kinds = {BAD_INPUT: BadInput, NO_MEMORY: MemoryError, WRITE_FAILED: OSError}
    if status != OK:
        raise kinds.get(status, Error)(message)


def check(name: str, *arguments: Any) -> None:
    raise_for(*attempt(name, *arguments))


def create(kind: str, name: str, *arguments: Any) -> Handle:
    """The handle that a call returns through its last parameter but the error."""
    address = ctypes.c_void_p()
    check(name, *arguments, ctypes.byref(address))
    return Handle(kind, address.value)


def floats(values: ArrayLike, what: str, dimensions: int | None = 1) -> Floats:
    if np.iscomplexobj(values):
        raise BadInput(f"{what} must be real, not complex")
    array = np.array(values, dtype=np.float64, order="C")
    if dimensions is not None and array.ndim != dimensions:
        raise BadInput(f"{what} must be a {dimensions}-D array, not one of shape {array.shape}")
    return array


def integers(values: ArrayLike, what: str) -> NDArray[np.intc]:
    array = floats(values, what)
    if not np.all((array == np.floor(array)) & (np.abs(array) < 2**31)):
        raise BadInput(f"{what} must be whole numbers")
    return array.astype(np.intc)


def floats_at(address: int, count: int) -> Floats:
    """The library's own memory, not a copy."""
    return np.frombuffer(memoryview((ctypes.c_double * count).from_address(address)))
