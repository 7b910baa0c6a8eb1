"""Files of one site share one scale: settling the system of an exclusion's file, or of positions."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from boreplan.case.frozen import Array
from boreplan.case.site import METRES_PER_UNIT
from boreplan.errors import InputError
from boreplan.readers.sites.account import METRES_ASSUMED
from boreplan.readers.sites.keys import ExclusionKeys, ScaleKeys
from boreplan.readers.sites.plot import Plot
from boreplan.readers.sites.shapes import Drawing, Part
from boreplan.readers.sites.systems import (
    FEET,
    Move,
    is_crs,
    is_site_in_degrees,
    may_be_in,
    mover,
    refuse_contradiction,
    site_system,
    system_metres,
)
from boreplan.readers.text import quoted

_FAR = 50  # times the site's width: what lies farther is in other coordinates
_SHED_M = 2.0  # the least that is plainly a building
_SPECK_M = 0.25  # less than any manhole
_SLIP_M = 0.05  # less than a drill is set up to


@dataclass(frozen=True)
class _Lie:
    """Where a file's shapes lie if they are in one system."""

    is_on_site: bool = False
    is_far: bool = True
    size_m: float = 0  # of the largest; 0 for a single point

    @property
    def is_small(self) -> bool:
        return 0 < self.size_m < _SHED_M

    @property
    def fits(self) -> bool:
        return self.is_on_site and not self.is_small


@dataclass(frozen=True)
class Overlay:
    """Another file's shapes, to be laid over the site."""

    drawing: Drawing
    keys: ScaleKeys
    plot: Plot | None
    outlines: list[Array]
    rest: list[Array]  # lines, faces and points, which have a size only together

    @property
    def shared(self) -> str:
        return site_system(self.plot.site if self.plot else None)

    @cached_property
    def _boxes(self) -> Array:
        together = [np.concatenate(self.rest)] if self.rest else []
        shapes = [*self.rest, *self.outlines, *together]
        return np.concatenate([[shape.min(axis=0), shape.max(axis=0)] for shape in shapes])

    def lie(self, system: str) -> _Lie:
        with suppress(InputError):  # it cannot be in that system
            if self.plot:
                corners = self.plot.frame.to_metres(mover("", system, self.shared)(self._boxes))
                land, boxes = self.plot.land, shapely.box(*corners.reshape(-1, 4).T)
                gap = shapely.distance(land.envelope, boxes[: len(self.rest) + len(self.outlines)]).min()
                near = boxes[: len(self.rest) + len(self.outlines)] if gap == 0 else []
                return _Lie(
                    is_on_site=bool(shapely.intersects(land, near).any()),
                    is_far=not gap < _FAR * np.ptp(np.reshape(land.bounds, (2, 2)), axis=0).max(),
                    size_m=np.abs(corners[1::2] - corners[::2]).max(),
                )
        return _Lie()

    def advice(self, system: str) -> str:
        if not may_be_in(self.drawing, system):
            return f"make it state {system}"
        keys = {"crs": None, "unit": None} | {"crs" if is_crs(system) else "unit": system}
        return f"give it as {self.keys.written(**keys)}"

    def error(self, reason: str) -> InputError:
        return InputError(self.drawing.source, reason)


def placed(overlay: Overlay) -> tuple[list[Move], Part]:
    """Each way in which the shapes may come into the site's coordinates, the likeliest first."""
    keys, plot, shared = overlay.keys, overlay.plot, overlay.shared
    refuse_contradiction(overlay.drawing, keys.crs, keys.unit)
    says = overlay.drawing.crs or overlay.drawing.unit
    system, warning, rivals = keys.crs or keys.unit, None, []
    if system is None and says is None:
        system = says = "EPSG:4326" if _is_in_degrees(overlay) else None
    elif system is None and says and plot and says == plot.stated:
        system, warning = _followed(overlay, says)
        rivals = [says] if warning and system != says else []
    elif system is None and says:
        system = _as_stated(overlay, says)
    is_assumed = system is None and shared == "m" and not (plot and plot.stated)
    system = system or shared
    moves = [mover(overlay.drawing.source, each, shared) for each in (system, *rivals)]
    if isinstance(keys, ExclusionKeys):
        warning = _implausible(overlay, system) or warning
    reason = f"read in {system}{', as the site is' * (plot is not None and system == shared)}"
    if is_assumed:
        reason = METRES_ASSUMED
    elif says not in (None, system):
        reason += f", although it says {says}"
    return moves, Part("coordinates", reason, True, warning and f"{quoted(overlay.drawing.name)} {warning}.")


def _is_in_degrees(overlay: Overlay) -> bool:
    first = overlay.outlines[0] if overlay.outlines else np.concatenate(overlay.rest)
    is_telling = is_crs(overlay.shared) or np.ptp(first, axis=0).any()  # any one point could be in degrees
    return overlay.drawing.format == "GeoJSON" and bool(is_telling) and is_site_in_degrees(first)


def _followed(overlay: Overlay, says: str) -> tuple[str, str | None]:
    """Files that state one unit come from one template, so they share what the user made of that unit."""
    shared = overlay.shared
    if says not in METRES_PER_UNIT or abs(system_metres(says) / system_metres(shared) - 1) < 1e-5:
        return shared, None
    followed, literal = overlay.lie(shared), overlay.lie(says)
    if not literal.fits or not (literal.size_m or followed.is_far):
        return shared, None
    doubt = f"says {says}, like the site's file, which is read in {shared}"
    if followed.is_far:
        return says, f"{doubt}; it lies on the site only in {says}, so {overlay.advice(says)}"
    choices = f"{overlay.advice(shared)}, or else {overlay.advice(says)}"
    if not followed.is_on_site:
        raise overlay.error(f"{doubt}; but it lies on the site only in {says}, so {choices}")
    outcome = "it is kept out of in both" if isinstance(overlay.keys, ExclusionKeys) else "so is this"
    return shared, f"{doubt}, and {outcome}; to settle it, {choices}"


def _as_stated(overlay: Overlay, says: str) -> str:
    if is_crs(says):
        return says
    if says not in METRES_PER_UNIT:
        advice = overlay.advice(overlay.shared)
        raise overlay.error(f"states a unit that is not known; if it is in the site's coordinates, {advice}")
    # Drawings say feet for either foot. The two differ by two millionths, and a state plane runs to millions.
    ours = system_metres(overlay.shared)
    if says in FEET and 1e-9 < abs(ours / METRES_PER_UNIT[says] - 1) < 1e-5:
        (other,) = FEET - {says}
        farthest = np.abs(np.concatenate(overlay.outlines + overlay.rest)).max()
        shift_m = farthest * abs(ours - METRES_PER_UNIT[says])
        if shift_m > _SLIP_M:
            raise overlay.error(
                f"says {says}, but the site is in {other}, which moves it by {shift_m:.2g} m; if it is in "
                f"the site's coordinates, {overlay.advice(other)}, or else {overlay.advice(says)}"
            )
    return says


def _implausible(overlay: Overlay, system: str) -> str | None:
    """An exclusion in the wrong unit shrinks or moves away, and leaves its building open to drilling."""
    lie = overlay.lie(system)
    if lie.fits:
        return None
    is_given = bool(overlay.keys.crs or overlay.keys.unit)
    others = {each: overlay.lie(each) for each in (overlay.shared, *METRES_PER_UNIT) if each != system}
    fitting = [each for each, other in others.items() if other.fits and not is_crs(system)]
    fitting = fitting or [each for each in [overlay.shared] if each in others and others[each].fits]
    remedy = f"in {fitting[0]} it lies on the site, so {overlay.advice(fitting[0])}" if fitting else None
    if lie.is_far:
        remedy = remedy or "give it its own crs or unit key beside file"
        raise overlay.error(f"lies far from the site, so it must be in other coordinates; {remedy}")
    fault = f"is only {lie.size_m:.2g} m across" if lie.is_small else "lies wholly off the site"
    fault += f" in {system}"
    is_shrunk = lie.is_small and any(others[each].size_m > 10 * lie.size_m for each in fitting[:1])
    if not is_given and (is_shrunk or overlay.shared in fitting):
        raise overlay.error(f"{fault}; {remedy}; or, if it is right as it is, {overlay.advice(system)}")
    if lie.is_on_site and (lie.size_m >= _SPECK_M or (is_given and not fitting)):
        return None
    return f"{fault}, and bars {'next to ' * lie.is_on_site}nothing; {remedy or 'check its unit and origin'}"
