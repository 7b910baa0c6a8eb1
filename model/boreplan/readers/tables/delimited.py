"""Text tables: CSV, TSV and columns set apart by spaces."""

import csv
import io
import re
from itertools import takewhile

from boreplan.errors import InputError
from boreplan.readers.tables.dates import is_stamp
from boreplan.readers.tables.numbers import is_number
from boreplan.readers.tables.table import Row, Table, check_size, find_table

_SEPARATORS = "\t;|,"


def text_table(source: str, text: str, decimal_mark: str | None, one_column: bool = True) -> Table:
    """`one_column` says whether the table may have a single column, so that 12,5 may be one number."""
    check_size(source, text.count("\n"), 0)
    lines = [line for line in map(str.strip, text.split("\n")) if line.strip(f'{_SEPARATORS}" ')]
    sample = [re.sub(r'"[^"]*"', "0", line) for line in lines[:: len(lines) // 200 + 1]]
    sample = [line for line in sample if re.search(r"\d", line) and not line.startswith("#")]
    separator = _separator(sample)
    if one_column and separator in ", " and _is_one_column(source, lines, separator, decimal_mark):
        separator = "\t"
    check_size(source, 0, _cell_count(text, separator))
    rows = _spaced_rows(text) if separator == " " else _separated_rows(source, text, separator)
    table = find_table(source, rows, separator, decimal_mark)
    if one_column and separator == decimal_mark and len(table.names) > 1:
        _refuse_split_numbers(table, text)
    return table


def _refuse_split_numbers(table: Table, text: str) -> None:
    """Commas cannot both separate columns and mark decimals, unless quotes or a full header tell which."""
    if not all(table.names) and not re.search(r'"[^"\n]*\d,\d+"', text):
        raise table.error(
            0,
            "the columns seem to be separated by commas, which decimal_mark gives to the numbers; "
            "separate them by semicolons, or leave decimal_mark out if the numbers are whole",
        )


def _cell_count(text: str, separator: str) -> int:
    return sum(len(line.split()) for line in io.StringIO(text)) if separator == " " else text.count(separator)


def _separator(sample: list[str]) -> str:
    def is_spaced(line: str) -> bool:
        words = [word for word in line.split(" ") if word]
        values = [
            word
            for word in words
            if (is_number(word) and word[-1] != ",") or ("," not in word and is_stamp(word))
        ]
        return len(values) > 1 and sum(word.count(",") for word in values) == line.count(",")

    for separator in "\t;|":
        if 2 * sum(separator in line for line in sample) > len(sample):
            return separator
    if 2 * sum(map(is_spaced, sample)) > len(sample):
        return " "
    return ","


def _is_one_column(source: str, lines: list[str], separator: str, decimal_mark: str | None) -> bool:
    """Whether the commas or spaces lie inside numbers."""
    numbers = [line for line in lines if line[-1].isdigit() and line[0] in "+-−0123456789"]
    # A title may begin and end with a digit too.
    titles = takewhile(lambda line: separator not in line and not is_number(line), numbers)
    numbers = numbers[len(list(titles)) :]
    if separator == decimal_mark and 2 * sum(map(is_number, numbers)) > len(lines):
        return True
    if not numbers or not any(separator in line for line in numbers) or not all(map(is_number, numbers)):
        return False
    whole = any(separator not in line for line in numbers)
    padded = any(re.search(rf"{separator}0\d", line) for line in numbers)
    if whole or padded or (separator == "," and decimal_mark == ","):
        return True
    if above := lines[: lines.index(numbers[0])]:
        return separator not in above[-1]
    if separator == "," and decimal_mark is None and all(line[-2] == "," for line in numbers):
        raise InputError(
            source,
            f"{numbers[0]!r} may be one number or two; "
            'add decimal_mark = "," for one column, or decimal_mark = "." for two',
        )
    return False


def _separated_rows(source: str, text: str, separator: str) -> list[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    try:
        rows = ((reader.line_num, list(map(str.strip, cells))) for cells in reader)
        return [row for row in rows if any(row[1])]
    except csv.Error as error:
        raise InputError(source, f"line {reader.line_num}: {error}; a quote may be left open") from None


def _spaced_rows(text: str) -> list[Row]:
    rows = ((number, _spaced_cells(line.strip())) for number, line in enumerate(text.split("\n"), 1))
    return [row for row in rows if any(row[1])]


def _spaced_cells(line: str) -> list[str]:
    if line.startswith(("[", "(")):
        return line.split()
    if re.search(r"  ", line) and not re.search(r"[ \t][-+]?\d", line):  # names of several words
        return re.split(r"  +", line)
    # A unit in brackets and a comment's # belong to the name next to them.
    cells = re.findall(r'"([^"]*)"|((?:# +)?[^ \t]+(?: [\[(][^\])]*[\])])?)', line)
    return [in_quotes or bare for in_quotes, bare in cells]
