"""The public functions as the client-only install has them: each works, or says how to get what it lacks."""

from collections.abc import Callable
from functools import wraps
from importlib import import_module
from typing import Any

from boreplan.errors import BoreplanError

_GET_IT = "install all of boreplan with `pip install .` in a clone of it"


def offered(module: str, name: str) -> Callable[..., Any]:
    folder = module.split(".")[1]
    if folder in ("case", "result"):
        return getattr(import_module(module), name)
    if folder != "readers" and name != "sweep":
        return _absent(name)
    function = getattr(import_module(module), name)

    @wraps(function)
    def explained(*args: Any, **keys: Any) -> Any:
        try:
            return function(*args, **keys)
        except ModuleNotFoundError as error:
            raise BoreplanError(
                f"this file needs {str(error.name).partition('.')[0]}, which the client-only install lacks; "
                f"give its values directly, or {_GET_IT}"
            ) from error

    return explained


def _absent(name: str) -> Callable[..., Any]:
    """Even where the engine's libraries happen to be there, since nothing has checked their versions."""

    def absent(*_: Any, **__: Any) -> Any:
        raise BoreplanError(
            f"boreplan.{name} needs the engine, which the client-only install lacks; "
            f"have a server do the work through boreplan_client.Client, or {_GET_IT}"
        )

    return absent
