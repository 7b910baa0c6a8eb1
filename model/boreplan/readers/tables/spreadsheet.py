"""Excel workbooks."""

import datetime
import io
import warnings
import zipfile
from dataclasses import replace
from typing import Any

from boreplan.errors import InputError
from boreplan.readers.tables.table import Row, Table, check_size, find_table
from boreplan.readers.text import fold, listing, quoted

MAX_UNPACKED_BYTES = 1_000_000_000


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def sheet_table(
    source: str, data: bytes, sheet: int | str | None, decimal_mark: str | None, least_rows: int
) -> Table:
    """The given sheet, or the only one with at least `least_rows` rows."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which hold no values
            titles, sheets = _sheets(source, data, sheet)
    except InputError:
        raise
    except Exception as error:  # openpyxl lets every error of zip, XML and its own parsing through
        raise InputError(
            source, f"cannot be read as an xlsx workbook ({error!s:.80}); save it as xlsx or CSV, unprotected"
        ) from None
    long = [name for name, rows in sheets.items() if len(rows) >= least_rows]
    long = long or [name for name, rows in sheets.items() if len(rows) >= 12]  # a row for each month
    if len(long) > 1:
        raise InputError(
            source,
            f"has data on the sheets {listing(map(quoted, long))}; add sheet = {quoted(long[0])} or another",
        )
    name = max(sheets, key=lambda name: len(sheets[name]))
    table = find_table(source, sheets[name], "", decimal_mark)
    return replace(
        table,
        notes=(f"Sheet {quoted(name)}.", *table.notes),
        row_noun="row",
        titles=(name, *table.titles),
        other_sheets=tuple(title for title in titles if title != name),
    )


def _sheets(source: str, data: bytes, choice: int | str | None) -> tuple[list[str], dict[str, list[Row]]]:
    """The names of all sheets, and the rows of those that the choice leaves open."""
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(source, f"unpacks to more than the limit of {MAX_UNPACKED_BYTES // 10**6} MB")
    sheets = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets
    chosen = [
        sheet
        for index, sheet in enumerate(sheets)
        if choice in (None, index) or (isinstance(choice, str) and fold(choice) == fold(sheet.title))
    ]
    if not chosen:
        titles = listing(quoted(sheet.title) for sheet in sheets)
        raise InputError(source, f"has no sheet {choice!r}; its sheets are {titles}")
    return [sheet.title for sheet in sheets], {sheet.title: _rows(source, sheet) for sheet in chosen}


def _rows(source: str, sheet: Any) -> list[Row]:
    sheet.reset_dimensions()  # some programs write wrong ones, which would cut the sheet short
    rows, cells = [], 0
    for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
        cells += len(values)
        check_size(source, number, cells)
        if any(texts := list(map(_text, values))):
            rows.append((number, texts))
    width = max((len(texts) for _, texts in rows), default=0)
    check_size(source, len(rows), len(rows) * width)
    return [(number, texts + [""] * (width - len(texts))) for number, texts in rows]


def _text(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.16e}"  # exact, and never mistaken for thousands
    if isinstance(value, datetime.timedelta):
        minutes = round(value.total_seconds() / 60)
        return f"{minutes // 60}:{minutes % 60:02}"
    if isinstance(value, datetime.datetime) and value.year < 1901:  # a time of day, such as 24:00
        return _text(value - datetime.datetime(1899, 12, 31))
    return "" if value is None else str(value).strip()
