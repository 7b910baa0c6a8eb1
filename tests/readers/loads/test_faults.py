"""The load files that a release misread or refused, against the values that are published with them."""

import pytest

from boreplan import InputError, check, load_case, read_load
from load_tables import proposals, warnings_of

CONTROL_KWH = 54_057


@pytest.mark.parametrize(
    ("folder", "kwh", "tolerance"),
    [
        ("control", CONTROL_KWH, 0.5),
        ("decimal-comma-split", CONTROL_KWH, 0.5),
        ("eed-negative-multiplier", CONTROL_KWH, 0.5),
        ("area-column", CONTROL_KWH, 0.5),
        ("noise-below-zero", 55_152, 0.5),
        ("uneven-steps", 53_561, 0.002 * 53_561),
    ],
)
def test_read_without_a_warning(shared, folder, kwh, tolerance):
    case = load_case(shared / "faults" / folder / "case.toml")
    load = check(case).load
    assert (load.extraction_kwh, load.injection_kwh) == (pytest.approx(kwh, abs=tolerance), 0)
    assert not warnings_of(case.load)
    assert any("wrong sign" in note for note in load.notes) == (folder == "noise-below-zero")


@pytest.mark.parametrize(
    ("folder", "named"),
    [
        ("pv-as-cooling", ["PV Einspeisung"]),
        ("sign-flipped", ["load.positive"]),
        ("heat-added-twice", ["Heat demand", "Heating load"]),
    ],
)
def test_refused_with_keys_that_give_the_control(shared, folder, named):
    with pytest.raises(InputError) as refused:
        load_case(shared / "faults" / folder / "case.toml")
    assert all(name in str(refused.value) for name in named)
    load = read_load(shared / "faults" / folder / "load.csv", **proposals(str(refused.value))[0])
    kwh = (load.extraction_w if load.heating_w is None else load.heating_w).sum() / 1e3
    assert kwh == pytest.approx(CONTROL_KWH, abs=0.5)
    assert load.cooling_w is None and not warnings_of(load)


@pytest.mark.parametrize(
    ("folder", "named"),
    [
        ("building-load-as-ground", ['side = "building"']),
        ("zone-multiplier", ["Heating:EnergyTransfer", "Zone Ideal Loads"]),
    ],
)
def test_warned_of_once(shared, folder, named):
    warnings = check(load_case(shared / "faults" / folder / "case.toml")).warnings
    assert sum(all(name in warning for name in named) for warning in warnings) == 1
