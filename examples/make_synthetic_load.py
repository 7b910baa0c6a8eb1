"""Writes synthetic_office_load.csv, the hourly load of the examples. It belongs to no real building."""

from pathlib import Path

from boreplan.readers.cases.templates import synthetic_load

if __name__ == "__main__":
    text = synthetic_load(peak_heating_kw=120, peak_cooling_kw=70)
    Path(__file__).with_name("synthetic_office_load.csv").write_text(text, newline="\n")
