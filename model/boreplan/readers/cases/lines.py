"""The line of each key in a TOML or JSON text, which their parsers do not keep."""

import re
import tomllib
from collections import Counter
from collections.abc import Iterator

from boreplan.errors import InputError, together

_TOKEN = re.compile(
    r"""\#[^\n]*
    | \"{3}(?:[^\\]|\\.)*?\"{3,5} | '{3}.*?'{3,5} | "(?:[^"\\]|\\.)*" | '[^']*'
    | \[(?=[^\]]*,)[-+.,\deE\s]*+\]  # a list of numbers, as one token
    | [\[\]{}=:,.\n] | [^\s\[\]{}=:,.\#"']+""",
    re.X | re.S,
)


def with_lines(error: InputError, text: str) -> InputError:
    """A key that the text lacks gets the line of its section."""
    lines: dict[str, int] = {}
    for key, line in _keys(text):
        while key and key not in lines:
            lines[key], key = line, _parent(key)

    def line_of(key: str) -> int | None:
        while key and key not in lines:
            key = _parent(key)
        return lines.get(key)

    return together(InputError(each.field, each.reason, line_of(each.field)) for each in error.errors)


def _parent(key: str) -> str:
    return key[: max(key.rfind("."), key.rfind("["), 0)]


def _keys(text: str) -> Iterator[tuple[str, int]]:
    """Of a text that has been parsed, and so is known to be valid."""
    line, table, key = 1, "", None  # `key` is that of the value being read
    words: list[str] = []
    repeats: Counter[str] = Counter()  # of each [[table]]
    opened: list[tuple[str, int | None]] = []  # inline tables, and lists with their next index
    brackets = 0
    for match in _TOKEN.finditer(text):
        token = match[0]
        parent, index = opened[-1] if opened else (table, None)
        if token == "\n" or token[0] == "#":
            key = key if opened else None
        elif token == ",":
            key = None
        elif opened and token in "]}":
            key = opened.pop()[0]
        elif key is not None or index is not None or token == "{":
            if key is None and index is not None:
                key, opened[-1] = f"{parent}[{index}]", (parent, index + 1)
                yield key, line
            if token in ("[", "{"):
                opened.append((key or "", 0 if token == "[" else None))
                key = None
        elif token in "=:":
            key, words = ".".join(filter(None, [parent, *words])), []
            yield key, line
        elif token == "[":
            brackets += 1
        elif token == "]" and words:
            table, words, brackets = _table(words, repeats, brackets == 2), [], 0
            yield table, line
        elif token not in ".]":
            words.append(_unquoted(token))
        line += token.count("\n")


def _table(words: list[str], repeats: Counter[str], is_repeated: bool) -> str:
    table = ""
    for number, word in enumerate(words, 1):
        table = f"{table}.{word}".lstrip(".")
        repeats[table] += is_repeated and number == len(words)
        table += f"[{repeats[table] - 1}]" * bool(repeats[table])
    return table


def _unquoted(token: str) -> str:
    try:
        return tomllib.loads(f"a = {token}")["a"] if "\\" in token else token.strip("\"'")
    except ValueError:  # an escape that only JSON has
        return token
