"""The rule that advances a `FieldModel`.

The load is held over a step, and the lagged loads follow it exactly, however long the step is. Given an
inlet temperature, the load is the one that leads to it at the step's end, so that no step can overshoot.
`writers/fmu/rule.h` has the same rule in C.
"""

from array import array
from bisect import bisect
from collections.abc import Iterator
from itertools import repeat
from math import nan
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from boreplan.case.frozen import Array
from boreplan.errors import InputError
from boreplan.stepping.model import (
    COLDEST_C,
    END_S,
    EXTRACTING,
    HOTTEST_C,
    INJECTING,
    LONGEST_STEP_S,
    STANDING_KG_S,
    FieldModel,
)
from boreplan.stepping.state import packed, unpacked
from boreplan.stepping.steps import DRIVES, Step, Steps, as_steps, at_index, columns, number


class Stepper:
    """A field that is run step by step. A call that raises leaves it as it was. For one thread at a time."""

    def __init__(self, model: FieldModel) -> None:
        self.field = model.field
        self._model = model
        self._time_s, self._lagged_w = 0.0, np.zeros(model.time_constants_s.size)
        # Quicker to index than NumPy's, and with a node to spare for the very end.
        self._resting = array("d", np.append(model.resting_c, model.resting_c[-1]).tobytes())
        self._flows_kg_s = model.flows_kg_s.tolist()
        self._resistances_k_w = model.resistances_k_w.tolist()
        self._stores = bool(model.stored_k_w.any() or model.standing_k_w.any())
        self._amplitudes_k_w = np.array([model.wall_k_w, model.felt_k_w, model.standing_k_w])
        # Callers mostly repeat their step's length and flow, so what follows from those is kept.
        self._seconds = self._flow_kg_s = nan

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Here there is nothing to free; a client's stepper ends its stream."""

    @property
    def time_s(self) -> float:
        """Since the start of operation."""
        return self._time_s

    def save(self) -> bytes:
        """The state, which `restore` takes in any stepper of the same field, local or remote."""
        return packed(self._model, self._time_s, self._lagged_w)

    def restore(self, state: bytes) -> None:
        self._time_s, self._lagged_w = unpacked(self._model, state)

    def step(
        self,
        seconds: float,
        *,
        extraction_w: float | None = None,
        inlet_c: float | None = None,
        flow_kg_s: float | None = None,
    ) -> Step:
        """One step by load, by default at the case's flow; or by inlet temperature and the field's flow."""
        seconds = number("seconds", seconds)
        end_s = self._end_s(seconds)
        given, flow_kg_s = self._drive(extraction_w, inlet_c, flow_kg_s)
        if seconds != self._seconds or flow_kg_s != self._flow_kg_s:
            self._prepare(seconds, flow_kg_s)

        # The step's end, were there no load in it.
        left_w = self._decay * self._lagged_w
        wall_k, felt_k, stored_k = self._amplitudes_k_w.dot(left_w).tolist()
        resting_c = self._resting_c(end_s)
        idle_c = resting_c - felt_k - stored_k

        if not flow_kg_s:
            load_w, outlet_c = 0.0, idle_c
            end_inlet_c = idle_c if inlet_c is None else given
        elif inlet_c is None:
            outlet_k_w, spread_k_w = self._ways[EXTRACTING if given > 0 else INJECTING]
            load_w, outlet_c = given, idle_c - outlet_k_w * given
            end_inlet_c = outlet_c - spread_k_w * given
            if not COLDEST_C <= end_inlet_c <= HOTTEST_C:
                raise InputError(
                    "extraction_w",
                    f"{given:g} W at {flow_kg_s:g} kg/s would take the inlet to {end_inlet_c:.4g} °C; "
                    "check that they are the whole field's, in W and kg/s",
                )
        else:
            outlet_k_w, spread_k_w = self._ways[EXTRACTING if given < idle_c else INJECTING]
            load_w = (idle_c - given) / (outlet_k_w + spread_k_w)
            outlet_c, end_inlet_c = idle_c - outlet_k_w * load_w, given

        left_w += self._rise * load_w
        self._time_s, self._lagged_w = end_s, left_w
        wall_c = resting_c - wall_k - self._wall_k_w * load_w
        return Step(end_inlet_c, outlet_c, wall_c, load_w, flow_kg_s, end_s)

    def steps(
        self,
        seconds: ArrayLike,
        *,
        extraction_w: ArrayLike | None = None,
        inlet_c: ArrayLike | None = None,
        flow_kg_s: ArrayLike | None = None,
    ) -> Steps:
        """Many steps, all or none. A single number stands for every step."""
        given = columns(seconds=seconds, extraction_w=extraction_w, inlet_c=inlet_c, flow_kg_s=flow_kg_s)
        before = self._time_s, self._lagged_w
        try:
            return as_steps(self._each(given))
        except BaseException:
            self._time_s, self._lagged_w = before
            raise

    def _each(self, given: dict[str, Array]) -> Iterator[Step]:
        lists: list[Any] = [given[name].tolist() if name in given else repeat(None) for name in DRIVES]
        for index, (seconds, load_w, inlet_c, flow_kg_s) in enumerate(zip(*lists, strict=False)):
            try:
                yield self.step(seconds, extraction_w=load_w, inlet_c=inlet_c, flow_kg_s=flow_kg_s)
            except InputError as error:
                raise at_index(error, index) from None

    def _end_s(self, seconds: float) -> float:
        if not 0 < seconds <= LONGEST_STEP_S:
            raise InputError("seconds", f"should be above 0 and at most a year, got {seconds:g}")
        if (end_s := self._time_s + seconds) > END_S:
            raise InputError(
                "seconds", f"goes past 100 years, where the model ends; {END_S - self._time_s:g} s are left"
            )
        return end_s

    def _drive(self, extraction_w: object, inlet_c: object, flow_kg_s: object) -> tuple[float, float]:
        """The load or the inlet temperature, and the flow."""
        model = self._model
        if (extraction_w is None) == (inlet_c is None):
            raise InputError("extraction_w", "give either this, or inlet_c and flow_kg_s")
        if inlet_c is None:
            if not abs(given := number("extraction_w", extraction_w)) < 1e15:
                raise InputError("extraction_w", f"should be a finite load in W, got {given:g}")
            if flow_kg_s is None:
                per_w = model.flows_kg_j[EXTRACTING if given > 0 else INJECTING]
                return given, max(model.least_flow_kg_s, per_w * abs(given))
        elif not COLDEST_C <= (given := number("inlet_c", inlet_c)) <= HOTTEST_C:
            raise InputError("inlet_c", f"should be from {COLDEST_C} to {HOTTEST_C} °C, got {given:g}")
        elif flow_kg_s is None:
            raise InputError("flow_kg_s", "is required with inlet_c; it is the whole field's")
        if not 0 <= (flow := number("flow_kg_s", flow_kg_s)) <= model.most_flow_kg_s:
            raise InputError(
                "flow_kg_s", f"should be from 0 to {model.most_flow_kg_s:.4g} for this field, got {flow:g}"
            )
        if flow >= STANDING_KG_S:
            return given, flow
        if inlet_c is None and given:
            raise InputError("flow_kg_s", f"is 0, so nothing can carry an extraction_w of {given:g}")
        return given, 0.0

    def _prepare(self, seconds: float, flow_kg_s: float) -> None:
        """What each watt of this step does by its end."""
        model, new_length, new_flow = self._model, seconds != self._seconds, flow_kg_s != self._flow_kg_s
        self._seconds = self._flow_kg_s = nan  # in case of an interrupt
        if new_length:
            self._rise = -np.expm1(-seconds / model.time_constants_s)
            self._decay = 1 - self._rise
            self._wall_k_w, self._felt_k_w = self._amplitudes_k_w[:2].dot(self._rise).tolist()
        if not flow_kg_s:
            self._amplitudes_k_w[2] = model.standing_k_w
        else:
            flows = self._flows_kg_s
            node = min(max(bisect(flows, flow_kg_s) - 1, 0), len(flows) - 2)
            share = min((1 - flows[node] / flow_kg_s) / (1 - flows[node] / flows[node + 1]), 1.0)
            if self._stores and new_flow:
                self._amplitudes_k_w[2] = _between(model.stored_k_w, node, max(share, 0.0))
            spared_k_w = float(self._amplitudes_k_w[2].dot(self._decay)) if self._stores else 0.0
            self._ways = []
            for table, specific_heat in zip(self._resistances_k_w, model.specific_heats_j_kgk, strict=True):
                spread_k_w = 1 / (flow_kg_s * specific_heat)
                # The outlet can at most reach the wall, however small a given resistance is.
                steady_k_w = max(table[node] + share * (table[node + 1] - table[node]) - spread_k_w / 2, 0.0)
                self._ways.append((max(self._felt_k_w + steady_k_w - spared_k_w, 0.0), spread_k_w))
        self._seconds, self._flow_kg_s = seconds, flow_kg_s

    def _resting_c(self, time_s: float) -> float:
        resting_c, place = self._resting, time_s / self._model.resting_step_s
        node = int(place)
        return resting_c[node] + (place - node) * (resting_c[node + 1] - resting_c[node])


def _between(rows: Array, node: int, share: float) -> Array:
    return rows[node] + share * (rows[node + 1] - rows[node])
