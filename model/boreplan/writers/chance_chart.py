"""The picture of which input matters most."""

from boreplan.result.uncertainty import UncertaintyResult
from boreplan.writers.canvas import BLUE, canvas, png
from boreplan.writers.chance_wording import NAMES, spread
from boreplan.writers.outcome import Outcome
from boreplan.writers.units import feet_up, in_us, worded

_ORANGE = "#d9731a"


def influence_png(outcome: Outcome, found: UncertaintyResult) -> bytes:
    keys, beyond_m = outcome.case.uncertainty, found.longest_tried_m
    assert keys
    rows, middle_m = range(len(found.influences)), found.nominal_length_m or beyond_m
    axes = canvas(outcome, "Which input matters most for the length", 2.2 + 0.5 * len(rows))
    reached_m = [middle_m]
    # Each side has a bar of its own, since both can need more length where two limits are close.
    for side, word, colour, offset in (("below", "lower", BLUE, -0.19), ("above", "higher", _ORANGE, 0.19)):
        lengths_m = [getattr(each, f"length_{side}_m") for each in found.influences]
        bars = axes.barh(
            [row + offset for row in rows],
            [(each or beyond_m) - middle_m for each in lengths_m],
            0.36,
            middle_m,
            color=colour,
            label=f"A standard deviation {word}",
        )
        labels = [f"{feet_up(each) if in_us() else each:.1f}" if each else "none holds" for each in lengths_m]
        axes.bar_label(bars, labels, padding=3, fontsize=9)
        reached_m += [each or beyond_m for each in lengths_m]
    own = f"{middle_m:.1f} m" if found.nominal_length_m else "none holds"
    axes.axvline(middle_m, color="black", lw=1, label=f"The case's own values: {own}")
    names = [f"{NAMES[each.input].capitalize()} ± {spread(keys, each.input)}" for each in found.influences]
    axes.set_yticks(rows, list(map(worded, names)))
    room_m = max(0.2 * (max(reached_m) - min(reached_m)), 1)
    axes.set(
        xlim=(min(reached_m) - room_m, max(reached_m) + room_m),
        ylim=(len(rows) - 0.5, -0.5),
        xlabel="Length needed, with one input changed at a time (m)",
    )
    return png(axes)
