"""What all pictures share. They avoid pyplot, whose global state belongs to the caller."""

from io import BytesIO

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from boreplan.writers.outcome import Outcome
from boreplan.writers.units import in_us
from boreplan.writers.us_pictures import relabel
from boreplan.writers.wording import alarm

BLUE, RED, BARRED = "#1f5fa8", "#c9211e", "#c2571a"


def canvas(outcome: Outcome, title: str, height_in: float = 4.2) -> Axes:
    axes = blank(outcome, height_in).add_subplot()
    axes.set_title(title)
    return axes


def panels(outcome: Outcome, title: str, heights_in: list[float]) -> list[Axes]:
    """One above the other, on the same x axis."""
    figure = blank(outcome, 1.2 + sum(heights_in))
    column = figure.subplots(len(heights_in), sharex=True, squeeze=False, height_ratios=heights_in)[:, 0]
    column[0].set_title(title)
    return list(column)


def blank(outcome: Outcome, height_in: float) -> Figure:
    # Beside a plan of fixed aspect the layout can end a line short, which would cut the title.
    h_pad = 0.18 if outcome.holes else None
    figure = Figure(figsize=(8, height_in), layout=ConstrainedLayoutEngine(w_pad=0.12, h_pad=h_pad))
    if not outcome.meets_limits:
        figure.suptitle(alarm(outcome), color=RED, fontweight="bold", fontsize=11)
    return figure


def png(axes: Axes) -> bytes:
    figure, file = axes.figure, BytesIO()
    assert isinstance(figure, Figure)
    figure.legend(loc="outside lower center", ncols=4, frameon=False, fontsize=9)
    if in_us():
        relabel(figure)
    figure.savefig(file, format="png", dpi=140)
    return file.getvalue()
