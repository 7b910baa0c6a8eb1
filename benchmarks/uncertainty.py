"""Uncertainty beside 2,000 plain designs (`validate`), and its time over one sizing's (`time`)."""

import statistics
import sys
import time

import numpy as np
from harness import heading, reference_case, row
from scipy import stats
from sites import irregular_case

import boreplan
from boreplan.thermal.borehole import borehole_channels

SPREADS = {
    "conductivity_sd_percent": 10,
    "heat_capacity_sd_percent": 10,
    "temperature_sd_k": 1,
    "resistance_sd_percent": 15,
    "load_sd_percent": 10,
}
DESIGNS = 2000
PIPES = {
    "borehole": {
        "diameter_m": 0.14,
        "pipe_outer_diameter_m": 0.032,
        "pipe_inner_diameter_m": 0.026,
        "pipe_spacing_m": 0.07,
        "pipe_conductivity_w_mk": 0.4,
        "grout_conductivity_w_mk": 1.8,
    },
    "fluid": {"name": "propylene_glycol", "concentration_percent": 25, "flow_per_borehole_kg_s": 0.35},
}


def plain_lengths_m(case):
    """Each from a case of its own, drawn from another sequence than boreplan's."""
    normal = stats.truncnorm(-3, 3).ppf(stats.qmc.Halton(5, seed=1).random(DESIGNS))
    for k, c, t, r, q in normal * list(SPREADS.values()):
        changes = {
            "ground.conductivity_w_mk": case.ground.conductivity_w_mk * (1 + k / 100),
            "ground.heat_capacity_j_m3k": case.ground.heat_capacity_j_m3k * (1 + c / 100),
            "ground.temperature_c": case.ground.temperature_c + t,
            "borehole.effective_resistance_mk_w": case.borehole.effective_resistance_mk_w * (1 + r / 100),
            "load.extraction_w": case.load.extraction_w * (1 + q / 100),
        }
        design = boreplan.design(case.replace(changes))
        yield design.length_m if design.status == "optimal" else np.inf


def validate():
    case = irregular_case(25)
    design = boreplan.design(case.replace({"uncertainty": SPREADS}))
    sized = boreplan.design(case.replace({"uncertainty": SPREADS | {"probability_percent": 90}}))
    found, plain_m = design.uncertainty, np.array(list(plain_lengths_m(case)))
    heading("Figure", "boreplan", f"{DESIGNS:,} plain designs", "Difference")
    for percent in (50, 90, 95):
        ours_m, theirs_m = getattr(found, f"length_{percent}_m"), np.percentile(plain_m, percent)
        row(f"Length at {percent} %, m", f"{ours_m:.2f}", f"{theirs_m:.2f}", f"{ours_m / theirs_m - 1:+.2%}")
    for name, each in (("the case's own values", design), ("90 %", sized)):
        ours, theirs = each.uncertainty.chance_percent, 100 * (plain_m <= each.length_m).mean()
        row(f"Chance of the design for {name}, %", f"{ours:.1f}", f"{theirs:.1f}", f"{ours - theirs:+.1f}")
    by_seed(case)
    if abs(found.length_90_m / np.percentile(plain_m, 90) - 1) > 0.005:
        sys.exit("The 90 % length is more than 0.5 % off.")


def by_seed(case):
    designs = [boreplan.design(case.replace({"uncertainty": SPREADS | {"seed": seed}})) for seed in range(8)]
    heading("Probability, %", "Mean length of 8 seeds, m", "Standard deviation")
    for percent in (50, 90, 95):
        lengths_m = [getattr(each.uncertainty, f"length_{percent}_m") for each in designs]
        row(percent, f"{np.mean(lengths_m):.2f}", f"{np.std(lengths_m, ddof=1) / np.mean(lengths_m):.2%}")


def cases():
    for name in ("paper_grid", "ahmadfard_4"):
        if case := reference_case(name):
            yield f"`{name}`", case
    yield "100 irregular", irregular_case(100)
    yield "25 irregular, with pipes and glycol", irregular_case(25).replace(PIPES)


def seconds(case):
    borehole_channels.cache_clear()  # or a repeat would find every state of the fluid solved
    started = time.process_time()
    boreplan.design(case)
    return time.process_time() - started


def timed():
    heading("Case", "One sizing, ms", "With uncertainty", "Sized for 90 %", "Target 30×")
    for name, case in cases():
        spreads = (None, SPREADS, SPREADS | {"probability_percent": 90})
        variants = [case.replace({"uncertainty": each}) for each in spreads]
        seconds(case)
        runs = [[seconds(each) for each in variants] for _ in range(3)]
        plain, *others = map(statistics.median, zip(*runs, strict=True))
        ratios = [f"{each / plain:.1f}×" for each in others]
        row(name, f"{1e3 * plain:.0f}", *ratios, "met" if max(others) <= 30 * plain else "MISSED")


if __name__ == "__main__":
    {"validate": validate, "time": timed}[sys.argv[1]]()
