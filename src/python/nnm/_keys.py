"""Python's values as the keys of a model file, which the library then reads as it reads any."""
import json
import os
import re
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ._library import BadInput, Handle, attempt, raise_for

PathLike = str | os.PathLike[str]


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items() if item is not None}
    if isinstance(value, (np.ndarray, np.generic)):
        return _plain(value.tolist())
    if isinstance(value, (str, int, float)):
        return value
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, Iterable):
        return [_plain(item) for item in value]
    raise BadInput(f"a model file's keys take numbers, text, lists and dicts, not {value!r}")


def read(name: str, before: list[Any], value: Any, *after: Any, what: str = "") -> None:
    """Calls nnm_NAME with the value as its text. A line of that text would tell the user nothing,
    so a message names `what` was read."""
    status, message = attempt(name, *before, json.dumps(_plain(value), ensure_ascii=False), *after)
    raise_for(status, re.sub(r"^model:\d+: ", what and what + ": ", message))


def amend(model: Handle, key: str, value: Any, folder: PathLike = "", what: str = "") -> None:
    read("model_amend", [model], {key: value}, os.fsencode(folder), what=what or key)


def listed(items: Any, *single: type) -> list[Any]:
    """As in a model file, one item needs no list around it."""
    alone = isinstance(items, (Mapping, str, *single)) or not isinstance(items, Iterable)
    return [items] if alone else list(items)


def has_dicts(vector: Any) -> bool:
    """Whether a vector is given by its items, as in [{"dof": 3, "value": 1.5}]."""
    if isinstance(vector, Mapping):
        return "value" in vector
    return isinstance(vector, (list, tuple)) and any(isinstance(one, Mapping) for one in vector)
