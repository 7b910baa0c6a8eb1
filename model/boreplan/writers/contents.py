"""Every file of an output folder. None may be left from an earlier run."""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from boreplan.case import Case
from boreplan.result import Design, SimulationResult
from boreplan.writers import tables
from boreplan.writers.atomic import write_atomically, writing
from boreplan.writers.chance_chart import influence_png
from boreplan.writers.charts import load_png, temperature_png
from boreplan.writers.dxf import dxf
from boreplan.writers.energyplus import energyplus_objects
from boreplan.writers.geojson import geojson
from boreplan.writers.holes import differences
from boreplan.writers.maps import ground_png, layout_png
from boreplan.writers.modelica import RECORD, modelica_record
from boreplan.writers.outcome import HOURLY, Outcome, outcome_of
from boreplan.writers.plant_charts import plant_pictures
from boreplan.writers.report import report_html
from boreplan.writers.units import Units, shown_in

_CASE = "case-as-run.json"
_OF_PLANT = ("plant-hours.csv", "plant-years.csv", "plant-cost.png", "plant-duration.png", "plant-years.png")
_OF_UNCERTAINTY = "uncertainty.png"
_US_TABLE = "drilling-us.csv"
_SPACE, NOT_EXPORTED = "layout-3d.png", "not-exported.txt"
# The exports that know only vertical boreholes that are all alike.
_OF_ALIKE = {
    "positions-eed.txt": ("EED's list", tables.eed_field),
    f"{RECORD}.mo": ("The Modelica record", modelica_record),
}


def contents(case: Case, result: Design | SimulationResult, units: Units = "si") -> dict[str, str | bytes]:
    outcome = outcome_of(case, result)
    refusals = _not_exported(outcome)
    with shown_in(units, case):
        pictures = _pictures(outcome, bool(refusals))
        report = report_html(outcome, pictures, refusals)
        us_table = {_US_TABLE: tables.us_drilling_csv(outcome)} if units == "us" else {}
    plant_tables = {}
    if plant := outcome.result.plant:
        plant_tables["plant-hours.csv"] = tables.plant_hours_csv(outcome)
        plant_tables["plant-years.csv"] = tables.plant_years_csv(plant)
    files: dict[str, str | bytes] = {
        "report.html": report,
        "result.json": result.model_dump_json(indent=2, exclude=HOURLY) + "\n",
        _CASE: case.model_dump_json() + "\n",
        "positions.csv": tables.positions_csv(outcome),
        "temperatures.csv": tables.temperatures_csv(outcome),
        "g-function.csv": tables.g_function_csv(outcome),
        **us_table,
        **plant_tables,
        **pictures,
        "positions.geojson": geojson(outcome),
        "positions.dxf": dxf(outcome),
        "positions-pygfunction.txt": tables.pygfunction_field(outcome),
        "boreplan-field.idf": energyplus_objects(outcome),
    }
    if refusals:
        return files | {NOT_EXPORTED: "".join(f"{line}\n" for line in refusals)}
    return files | {name: write(outcome) for name, (_, write) in _OF_ALIKE.items()}


def _pictures(outcome: Outcome, in_space: bool) -> dict[str, bytes]:
    pictures = {
        "layout.png": layout_png(outcome),
        "ground-temperature.png": ground_png(outcome),
        "load.png": load_png(outcome),
        "fluid-temperature.png": temperature_png(outcome),
    }
    if in_space:
        from boreplan.writers.space import space_png

        pictures[_SPACE] = space_png(outcome)
    if found := outcome.result.uncertainty:
        pictures[_OF_UNCERTAINTY] = influence_png(outcome, found)
    if plant := outcome.result.plant:
        pictures |= plant_pictures(outcome, plant)
    return pictures


def _not_exported(outcome: Outcome) -> list[str]:
    kinds = ("tilts" if each == "tilts" else "unequal boreholes" for each in differences(outcome.holes))
    what = " or ".join(dict.fromkeys(kinds))
    return [
        f"{tool} cannot hold {what}, so {name} is not written."
        for name, (tool, _) in _OF_ALIKE.items()
        if what
    ]


def keep_inputs(folder: Path, names: Iterable[str]) -> None:
    """A positions.csv in a folder that we have never written to may be what the case was read from."""
    with writing(folder):
        if not (folder / _CASE).exists():
            for name in names:
                if name.startswith("positions") and (folder / name).is_file():
                    write_atomically(folder / f"{name}.bak", (folder / name).read_bytes())


def outdated(folder: Path, names: Iterable[str]) -> list[Path]:
    """The files of an earlier run that this run does not replace."""
    written = [*_OF_ALIKE, _US_TABLE]
    with suppress(OSError):
        result = (folder / "result.json").read_bytes()
        written += _OF_PLANT * (b'"plant": {' in result) + (_OF_UNCERTAINTY,) * (
            b'"uncertainty": {' in result
        )
        written += (_SPACE, NOT_EXPORTED) * (b'"toes": [\n' in result)
    return [folder / name for name in written if name not in names]
