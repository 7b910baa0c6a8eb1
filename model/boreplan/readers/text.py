"""The one place that opens and decodes files, and the wording that all readers share."""

import codecs
import json
import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from os import PathLike
from pathlib import Path
from typing import Any

from boreplan.errors import InputError

FilePath = str | PathLike[str]

MAX_FILE_BYTES = 256_000_000

# UTF-32's mark begins with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_WINDOWS_LETTERS = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
_handed: ContextVar[Collection[str] | None] = ContextVar("handed", default=None)


@contextmanager
def only_files(names: Collection[str]) -> Iterator[None]:
    """Within it, a case may name these files and no other."""
    token = _handed.set(names)
    try:
        yield
    finally:
        _handed.reset(token)


def read_bytes(path: Path) -> bytes:
    try:
        too_large = path.stat().st_size > MAX_FILE_BYTES
        with path.open("rb") as file:
            data = b"" if too_large else file.read(MAX_FILE_BYTES + 1)  # a pipe has no size
    except FileNotFoundError:
        raise InputError(str(path), "no such file") from None
    except (OSError, ValueError) as error:
        raise InputError(str(path), f"cannot be read: {getattr(error, 'strerror', error)}") from None
    if too_large or len(data) > MAX_FILE_BYTES:
        raise InputError(str(path), f"is larger than the limit of {MAX_FILE_BYTES // 10**6} MB")
    return data


def decode(data: bytes, path: Path) -> str:
    """Text with Unix line ends. Bytes that are not UTF-8 are taken as Windows-1252."""
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    if encoding is None and len(data) > 1 and (data[0] == 0) != (data[1] == 0):
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise InputError(str(path), f"is damaged, or is not {encoding} text as it seems") from None
        text = data.decode("utf-8", "surrogateescape").translate(_WINDOWS_LETTERS)
    text = text.lstrip("\ufeff").rstrip("\x1a\0").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        raise InputError(str(path), "is not a text file; save it in one of the formats that boreplan reads")
    if not text.strip():
        raise InputError(str(path), "is empty")
    return text


def read_text(path: Path) -> str:
    return decode(read_bytes(path), path)


def beside(folder: Path, name: str) -> Path:
    """The file that a case names. Cases written on Windows separate folders with backslashes."""
    if (handed := _handed.get()) is not None and name not in handed:
        raise InputError("file", f"{quoted(name)} has not been handed to the page; drop that file on it")
    return folder / name.replace("\\", "/")


def parse_json(text: str, path: Path) -> Any:
    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        values: dict[str, Any] = {}
        for key, value in pairs:
            if key in values:
                raise ValueError(f"the key {key!r} is given twice")
            values[key] = value
        return values

    with syntax_errors(text, path, "JSON"):
        return json.loads(text, object_pairs_hook=unique)


@contextmanager
def syntax_errors(text: str, path: Path, language: str) -> Iterator[None]:
    """Report a parser's failure with the text at fault, in which repr shows invisible characters."""
    try:
        yield
    except RecursionError:
        raise InputError(str(path), f"is not valid {language}: it is nested too deeply") from None
    except ValueError as error:
        reason, line = f"is not valid {language}: {error}", None
        if place := re.search(r"line (\d+),? column (\d+)", reason):
            line, column = map(int, place.groups())
            excerpt = text.split("\n")[line - 1][max(column - 40, 0) : column + 40]
            reason += f", near {excerpt!r}"
        raise InputError(str(path), reason, line) from None


@contextmanager
def within(section: str) -> Iterator[None]:
    """Give errors the whole name of their key."""
    try:
        yield
    except InputError as error:
        raise error.under(section) from None


@contextmanager
def under_key(key: str, path: Path | None) -> Iterator[None]:
    """Report a fault in the file under the key that names it."""
    try:
        yield
    except InputError as error:
        if path is None or error.field != str(path):
            raise
        raise InputError(key, str(error)) from None


def fold(name: str) -> str:
    """Lower-case words without accents or punctuation, for comparing names."""
    letters = "".join(c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W_]+", letters.casefold()))


def quoted(name: str) -> str:
    """A name as it is written in a case file."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in json.dumps(name, ensure_ascii=False))


def listing(items: Iterable[str], most: int = 12) -> str:
    items = list(items)
    return ", ".join(items[:most]) + (f" and {len(items) - most} more" if len(items) > most else "")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
