"""A house with a thermostat and an on-off heat pump, coupled to two boreholes for a year.

Run it as it is. To use a server, start `boreplan serve` and change the line that sets `ENGINE`.
"""

from math import cos, exp, pi

import numpy as np

import boreplan
import boreplan_client  # noqa: F401

ENGINE = boreplan  # or: boreplan_client.Client("127.0.0.1:50051")

CASE = boreplan.Case(
    field={"positions": [(0, 0), (7, 0)], "min_length_m": 30, "max_length_m": 200},
    ground={"conductivity_w_mk": 2, "heat_capacity_j_m3k": 2.2e6, "temperature_c": 11},
    borehole={"diameter_m": 0.15, "effective_resistance_mk_w": 0.11},
    fluid={"specific_heat_j_kgk": 3900, "flow_per_borehole_kg_s": 0.3},
    load={"extraction_w": np.zeros(8760)},  # the house makes its own
    limits={"min_c": -3, "max_c": 30},
)
LENGTH_M = 75
STEP_S = 600
LOSS_W_K, STORAGE_J_K, GAINS_W = 280, 25e6, 500
HEAT_W = 8000  # of the heat pump, and of the electric heater that stands in for it
COLDEST_INLET_C = -3


def outdoor_c(time_s):
    """From 1 January."""
    days = time_s / 86400
    return 9 - 11 * cos(2 * pi * (days - 20) / 365) - 3 * cos(2 * pi * (days - 0.15))


def cop(source_c):
    """Half of Carnot's, for floor heating at 35 °C."""
    return 0.5 * (273.15 + 35) / (35 - source_c)


def run(days=365):
    room_c, heating, source_c = 20.0, False, CASE.ground.temperature_c
    heat_kwh = ground_kwh = heater_kwh = 0.0
    rooms_c, inlets_c = [], []
    with ENGINE.stepper(CASE, LENGTH_M) as field:
        for _ in range(days * 86400 // STEP_S):
            heating = room_c < (20.5 if heating else 19.5)
            step = None
            if heating:
                before = field.save()
                step = field.step(STEP_S, extraction_w=HEAT_W * (1 - 1 / cop(source_c)))
                if step.inlet_c < COLDEST_INLET_C:  # too cold: take the step back, and let the heater do it
                    field.restore(before)
                    step = None
                    heater_kwh += HEAT_W * STEP_S / 3.6e6
            if step is None:
                step = field.step(STEP_S, extraction_w=0, flow_kg_s=0)
            source_c = step.outlet_c

            settled_c = outdoor_c(step.time_s) + (HEAT_W * heating + GAINS_W) / LOSS_W_K
            room_c = settled_c + (room_c - settled_c) * exp(-STEP_S * LOSS_W_K / STORAGE_J_K)
            heat_kwh += HEAT_W * heating * STEP_S / 3.6e6
            ground_kwh += step.extraction_w * STEP_S / 3.6e6
            rooms_c.append(room_c)
            inlets_c.append(step.inlet_c)
    return {
        "Heat, kWh": heat_kwh,
        "From the ground, kWh": ground_kwh,
        "From the heater, kWh": heater_kwh,
        "Heat per electricity": heat_kwh / (heat_kwh - ground_kwh),
        "Coldest room, °C": min(rooms_c),
        "Coldest inlet, °C": min(inlets_c),
    }


if __name__ == "__main__":
    for name, value in run().items():
        print(f"{name:22}{value:10,.1f}")
