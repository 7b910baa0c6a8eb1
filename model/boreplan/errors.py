"""The errors that boreplan raises on purpose."""

from collections.abc import Iterable

MAX_ERRORS = 50


class BoreplanError(Exception):
    """Base of every error that boreplan raises on purpose."""


class InputError(BoreplanError, ValueError):
    """Bad input. `field` is the dotted key or the file at fault, and `reason` says what is wrong.

    `line` is the key's in a case file. `errors` has this fault first, and then the others that were found.
    """

    _others: tuple["InputError", ...] = ()

    def __init__(self, field: str, reason: str, line: int | None = None) -> None:
        super().__init__(field, reason)
        self.field = field
        self.reason = reason
        self.line = line

    @property
    def errors(self) -> tuple["InputError", ...]:
        return (InputError(self.field, self.reason, self.line), *self._others) if self._others else (self,)

    def under(self, section: str) -> "InputError":
        """With the whole name of each key."""
        return together(InputError(f"{section}.{each.field}".strip("."), each.reason) for each in self.errors)

    def __str__(self) -> str:
        return f"{self.field}: {self.reason}" if self.field else self.reason


def together(errors: Iterable[InputError]) -> InputError:
    """The first of these, carrying the others: each once, and no more than can be read."""
    found: dict[str, InputError] = {}
    for each in (each for error in errors for each in error.errors):
        found.setdefault(str(each), each)
        if len(found) == MAX_ERRORS:
            break
    first, *others = found.values()
    error = InputError(first.field, first.reason, first.line)
    error._others = tuple(others)
    return error


class SolverError(BoreplanError, RuntimeError):
    """The chosen solver is missing or gave no answer that passes the hourly check."""
