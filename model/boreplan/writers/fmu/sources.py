"""The C of one field: the rule, the interface, and the field's numbers."""

from importlib.resources import files

import numpy as np

from boreplan.case import Case
from boreplan.inputs.timeline import start_month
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
from boreplan.stepping.state import SAME_FIELD
from boreplan.writers.fmu.description import variables

# Close neighbours need a number for each hour of a century, which as text would take long to compile.
_TABLES = """\
typedef double __attribute__((may_alias)) Number;
alignas(double) static const unsigned char TABLES[] = {
#embed "field.bin"
};
"""


def sources(case: Case, model: FieldModel) -> dict[str, bytes]:
    counts = {
        "TERMS": model.time_constants_s.size,
        "NODES": model.flows_kg_s.size,
        "FIGURES": model.signature.size,
        "EXTRACTING": EXTRACTING,
        "INJECTING": INJECTING,
        "NEIGHBOURS": len(case.neighbours),
        "START_MONTH": start_month(case),
    } | {f"REF_{each.name.upper()}": reference for reference, each in enumerate(variables(model))}
    numbers = {
        "COLDEST_C": COLDEST_C,
        "HOTTEST_C": HOTTEST_C,
        "END_S": END_S,
        "LONGEST_STEP_S": LONGEST_STEP_S,
        "STANDING_KG_S": STANDING_KG_S,
        "SAME_FIELD": SAME_FIELD,
        "RESTING_STEP_S": model.resting_step_s,
        "MOST_FLOW_KG_S": model.most_flow_kg_s,
    } | {f"START_{each.name.upper()}": each.start for each in variables(model) if each.start is not None}
    tables = {
        "TIME_CONSTANTS_S": model.time_constants_s,
        "WALL_K_W": model.wall_k_w,
        "FELT_K_W": model.felt_k_w,
        "RESTING_C": np.append(model.resting_c, model.resting_c[-1]),  # a node to spare for the very end
        "FLOWS_KG_S": model.flows_kg_s,
        "RESISTANCES_K_W": model.resistances_k_w,
        "STORED_K_W": model.stored_k_w,
        "STANDING_K_W": model.standing_k_w,
        "SPECIFIC_HEATS_J_KGK": np.array(model.specific_heats_j_kgk),
        "SIGNATURE": model.signature,
    }
    starts = np.cumsum([0, *(table.size for table in tables.values())])
    macros = {
        **counts,
        **{name: float(value).hex() for name, value in numbers.items()},
        **{name: f"(const Number *)TABLES + {start}" for name, start in zip(tables, starts, strict=False)},
    }
    return {
        **{name: (files(__package__) / name).read_bytes() for name in ("fmi.c", "rule.h")},
        "field.h": (
            _TABLES + "".join(f"#define {name} ({text})\n" for name, text in macros.items())
        ).encode(),
        "field.bin": b"".join(table.astype("<f8").tobytes() for table in tables.values()),
    }
