"""What `boreplan init` writes."""

import json
from pathlib import PurePath

import numpy as np

from boreplan.case.load import HOURS_PER_YEAR
from boreplan.readers.cases.schema import case_schema
from boreplan.readers.text import quoted

_CASE = """\
#:schema {schema}
# A boreplan case. It runs as it is: replace its values with your own.
# Paths are relative to this file. `boreplan check` shows what was read, and `boreplan design` solves it.

[site]
boundary = [[0, 0], [50, 0], [50, 35], [0, 35]]        # corners in order, in metres
exclusions = [[[18, 12], [34, 12], [34, 24], [18, 24]]]  # buildings, trees, pipes
# file = "site.geojson"      # in place of boundary: GeoJSON, DXF, WKT or a table of x and y
# feature = "Parcel 12"      # which feature or layer of that file, by name or 0-based index
setback_m = 2                # from the boundary and the exclusions
min_spacing_m = 5
# drill_under_exclusions = true  # tilted boreholes may then pass under them
# underground_exclusions = [[[0, 30], [50, 30], [50, 33], [0, 33]]]  # barred at every depth: tunnels, piles
# underground_margin_m = 10  # how far tilted boreholes may pass beyond the boundary

[field]
count = 12                   # leave out to have the count chosen, or give positions = [[x, y], ...]
placement = "lloyd"          # an even spread; or "optimized" for the least drilling, or "grid" for rows
min_length_m = 40
max_length_m = 200
buried_depth_m = 1
# price_per_m = 60
# max_tilt_deg = 20          # with "optimized": each borehole's tilt and direction are chosen too
# fixed_positions = "existing.csv"  # x, y, and any of length_m, tilt_deg, azimuth_deg, diameter_m

[ground]
# material = "granite"       # in place of the next two: a rock or soil's typical values
conductivity_w_mk = 2.2
heat_capacity_j_m3k = 2.3e6
temperature_c = 11           # undisturbed; at the surface if there is a gradient
# gradient_k_m = 0.025       # or heat_flux_w_m2 = 0.06

[borehole]
diameter_m = 0.15
effective_resistance_mk_w = 0.11  # from a response test; or, in its place, the geometry:
# pipe_type = "single_u"     # or "double_u_parallel", "double_u_series", "coaxial"
# pipe = "PE 40 SDR 11"      # in place of its diameters and conductivity; likewise grout = "bentonite"
# pipe_outer_diameter_m = 0.04
# pipe_inner_diameter_m = 0.0326
# pipe_spacing_m = 0.08      # centre to centre
# pipe_conductivity_w_mk = 0.4
# grout_conductivity_w_mk = 1.8
# heat_capacity = true       # with the geometry of U-tubes: count the heat that the borehole stores
# grout_heat_capacity_j_m3k = 3.8e6

[fluid]
name = "ethylene_glycol"     # or "water", "propylene_glycol", "ethanol", "methanol"
concentration_percent = 25
flow_per_borehole_kg_s = 0.35  # or total_flow_kg_s, or spread_k for a flow that follows the load

[load]
file = {load}  # synthetic: replace it with your hourly CSV, xlsx or simulator output
side = "building"            # or "ground", without COPs, for heat taken from and put into the ground
heating_cop = 4
cooling_cop = 5
# unit = "kW"                # if the header does not state it
# heating_columns = ["Heating"]  # if the header does not make the columns plain
# cooling_columns = ["Cooling"]
# column = "Net"             # or one signed column,
# positive = "extraction"    # and what its positive values do to the ground; or "injection"

[limits]
min_c = 0
max_c = 25                   # a field that only heats needs none
applies_to = "outlet"        # the fluid that leaves the field; or "mean", "inlet"

[simulation]
years = 25
boundary_condition = "uniform_wall_temperature"  # or "uniform_heat_rate", which errs on the long side

# The plant is optional. With [economics] and field.price_per_m, the design is that of least life-cycle cost.
# [heat_pump]                # in place of heating_cop: the data sheet, by the field's outlet temperature
# heating = [{{ source_c = -5, cop = 3.6 }}, {{ source_c = 20, cop = 5.8 }}]
# [backup.heating]           # takes what would break a limit; likewise [backup.cooling]
# price_per_kw = 120
# price_per_kwh = 0.16
# [economics]
# electricity_price_per_kwh = 0.25
# discount_rate_percent = 4
"""


def starter_files(name: str = "case.toml") -> dict[str, str]:
    """A commented case that runs as it is, its load and its schema: the text of each by file name."""
    stem = PurePath(name).stem
    load, schema = f"{stem}_synthetic_load.csv", "boreplan.schema.json"
    return {
        name: _CASE.format(schema=schema, load=quoted(load)),
        load: synthetic_load(peak_heating_kw=50, peak_cooling_kw=30),
        schema: json.dumps(case_schema(), indent=2) + "\n",
    }


def synthetic_load(peak_heating_kw: float, peak_cooling_kw: float) -> str:
    """A CSV file of an imaginary office's year, driven by weather that is a sum of sine waves."""
    days = np.arange(HOURS_PER_YEAR) / 24
    waves = ((9, 365, 200), (3.5, 1, 15 / 24), (2.5, 11, 3), (1.5, 4.3, 0))  # K, period and crest in days
    outside_c = 10 + sum(
        swing * np.cos(2 * np.pi * (days - crest) / period) for swing, period, crest in waves
    )
    occupied = (days % 7 < 5) & (np.abs(days % 1 - 13 / 24) < 5.5 / 24)
    heating = np.maximum(15 - outside_c, 0) * np.where(occupied, 1, 0.55)
    cooling = np.maximum(outside_c - 17, 0) * np.where(occupied, 1, 0.3)
    rows = zip(
        peak_heating_kw * heating / heating.max(), peak_cooling_kw * cooling / cooling.max(), strict=True
    )
    return "# Synthetic load: no real building\nHeating [kW],Cooling [kW]\n" + "".join(
        f"{round(heat, 2):g},{round(cool, 2):g}\n" for heat, cool in rows
    )
