"""One keyword settles no column: plain names are read, odd ones warned of, and conflicts refused."""

import numpy as np
import pytest

from load_tables import (
    OTHER_SUMMER,
    OTHER_WINTER,
    OUTDOORS,
    SOLAR,
    SUMMER,
    TAPS,
    WINTER,
    assert_kw,
    proposals,
    read,
    refusal,
    warnings_of,
)

KW = {"unit": "kW"}


@pytest.mark.parametrize(
    "names",
    [
        "Space heating load|Space cooling load|Domestic hot water",
        "HEATING_DEMAND|coolingLoad|Q_dhw",
        "Heating hot water|Chilled water|Service water heating",
        "Building A heating|Zone 1 cooling|DHW 2023",
        "Heizlast|Kühllast|Trinkwarmwasser",
        "Heizwärmebedarf|Kuehlenergiebedarf|Warmwasserbereitung",
        "Ruimteverwarming|Koelvermogen|Warm tapwater",
        "Besoins de chauffage|Puissance frigorifique|Besoins d'eau chaude sanitaire",
        "Värmebehov|Kylbehov|Varmvatten",
        "Oppvarming|Kjølebehov|Varmtvann",
        "Lämmitys|Jäähdytys|Lämmin käyttövesi",
        "Calefacción|Refrigeración|ACS",
        "Riscaldamento|Raffrescamento|Acqua calda sanitaria",
        "Ogrzewanie|Chłodzenie|CWU",
    ],
)
def test_plain_names_are_read_without_a_warning(names):
    load = read(dict(zip(names.split("|"), (WINTER, SUMMER, TAPS), strict=True)), **KW)
    assert_kw(load, heating=WINTER, cooling=SUMMER, hot_water=TAPS)
    assert not warnings_of(load)


@pytest.mark.parametrize(
    "names",
    ["Extraction|Injection", "Heating|Heat rejection", "Wärmeentzug|Einspeisung Erdreich", "Heating|Cooling"],
)
def test_plain_cooling_may_follow_the_sun(names):
    load = read(dict(zip(names.split("|"), (WINTER, SOLAR), strict=True)), **KW)
    assert_kw(load, heating=WINTER, cooling=SOLAR)
    assert not warnings_of(load)


@pytest.mark.parametrize(
    ("names", "second"),
    [
        ("Building A heating|Building B heating", WINTER),
        ("Heating zone 12|Heating zone 21", WINTER / 2),
        ("Heating (A) [kW]|Heating (C) [kW]", OTHER_WINTER),
        ("Heizung Altbau|Heizung Neubau", WINTER / 2),
        ("Radiator heating|AHU heating", WINTER / 3),
        ("Heating room 2001|Heating room 2002", OTHER_WINTER),
        ("Heating A 2023|Heating B 2023", OTHER_WINTER),
        ("Heating|Ventilation heating", TAPS),
        ("Heating load|Unmet heating load", 0 * WINTER),
    ],
)
def test_parts_are_added(names, second):
    load = read(dict(zip(names.split("|"), (WINTER, second), strict=True)), **KW)
    assert_kw(load, heating=WINTER + second)
    assert not warnings_of(load)


@pytest.mark.parametrize(
    ("first", "name", "values"),
    [
        # Things that are no load.
        *[("Heating", name, SOLAR) for name in ("Grid injection", "Cooling tower fan", "Injection réseau")],
        *[("Heizung", name, SOLAR) for name in ("Kühlturmventilator", "Überschusseinspeisung", "Injectie")],
        *[("Heating", "Napelem injection", SOLAR), ("Heating", "Heizungspumpe", TAPS)],
        ("Heizleistung", "Kälteleistung", 0.75 * WINTER),
        # The same heat again.
        *[("Heating 2023", "Heating 2024", OTHER_WINTER), ("Heating v1", "Heating v2", OTHER_WINTER)],
        *[
            ("Heizlast Variante 1", "Heizlast Variante 2", OTHER_WINTER),
            ("Heating", "Heating.1", OTHER_WINTER),
        ],
        *[("Heat demand", "Heat supply", OTHER_WINTER), ("Heating load", "Unmet heating load", TAPS)],
        *[("Zone 1 heating measured", "Zone 1 heating simulated", OTHER_WINTER)],
        *[("Space heating", "Building heating", OTHER_WINTER), ("Warmtevraag", "Verwarming", OTHER_WINTER)],
        *[("Heating tény", "Heating terv", 1.1 * WINTER), ("Heating", "Heating wing A", WINTER)],
        ("Extraction", "Heating", OTHER_WINTER),
        ("Heating", "Uszoda", TAPS),
    ],
)
def test_a_conflict_is_refused_and_the_advice_gives_the_true_load(first, name, values):
    columns = {first: WINTER, "Outdoor temperature": OUTDOORS, name: values}
    message = refusal(columns, **KW)
    assert f'"{name}"' in message and "temperature" not in message
    load = read(columns, **KW | proposals(message)[0])
    assert_kw(load, heating=WINTER)
    assert not warnings_of(load)


def test_one_refusal_settles_every_use():
    columns = {"Heating 2023": WINTER, "Cooling 2023": SUMMER, "DHW": TAPS, "Fan": SOLAR}
    columns |= {"Heating 2024": OTHER_WINTER, "Cooling 2024": OTHER_SUMMER}
    load = read(columns, **KW | proposals(refusal(columns, **KW))[0])
    assert_kw(load, heating=WINTER, cooling=SUMMER, hot_water=TAPS)


@pytest.mark.parametrize(
    "columns",
    [
        {"Heating A [kW]": WINTER, "Heating B [W]": 1e3 * TAPS, "Heating [MW]": (WINTER + TAPS) / 1e3},
        {"Heat demand [kW]": WINTER + TAPS, "Floor heating [kW]": WINTER, "DHW [kW]": TAPS},
        {"Heating A [kW]": WINTER / 2, "Total heating [kW]": WINTER + TAPS},
        {f"Z{zone}:Zone Air System Sensible Heating Rate [W](Hourly)": WINTER for zone in range(40)}
        | {"Heating:EnergyTransfer [J](Hourly)": 3.6e6 * (WINTER + TAPS)},
    ],
)
def test_the_advice_counts_a_total_once(columns):
    load = read(columns, **proposals(refusal(columns))[0])
    total_w = load.heating_w + (0 if load.hot_water_w is None else load.hot_water_w)
    np.testing.assert_allclose(total_w, 1e3 * (WINTER + TAPS), atol=1e-6)


@pytest.mark.parametrize(
    "name",
    [
        "Wärmeeinspeisung",
        "Heat injection to network",
        "Heating injection",
        "Kälteentzug",
        "Heat removed",
        "Heat extraction from the building",
        "PV injection",
        "Värme injection fjärrvärmenät",
    ],
)
def test_words_that_conflict_ask_for_the_sign(name):
    message = refusal({name: WINTER}, **KW)
    extraction, injection = (read({name: WINTER}, **KW | keys) for keys in proposals(message))
    assert_kw(extraction, extraction=WINTER)
    assert_kw(injection, extraction=-WINTER)
    assert not warnings_of(extraction)


@pytest.mark.parametrize(
    ("columns", "doubted", "expected"),
    [
        ({"Heating Müller": WINTER}, 0, {"heating": WINTER}),
        ({"Heating": WINTER, "Cooling Aula": SOLAR}, 1, {"heating": WINTER, "cooling": SOLAR}),
        ({"Heating excl. DHW": WINTER, "DHW": TAPS}, 0, {"heating": WINTER, "hot_water": TAPS}),
        ({"Heating A": WINTER, "Heating B": WINTER}, 1, {"heating": 2 * WINTER}),
        ({"Heating": WINTER + TAPS, "Heating wing A": TAPS}, 1, {"heating": WINTER + 2 * TAPS}),
        ({"Entnahme": WINTER, "Einspeisung": SOLAR}, 1, {"heating": WINTER, "cooling": SOLAR}),
        ({"Zone heat extraction": SUMMER}, 0, {"extraction": SUMMER}),
        # Right in Australia, so it is no refusal.
        ({"Heating": SUMMER, "Cooling": WINTER}, 0, {"heating": SUMMER, "cooling": WINTER}),
        ({"Heat rejection": WINTER - SUMMER}, 0, {"extraction": SUMMER - WINTER}),
    ],
)
def test_what_is_only_incomplete_is_read_with_a_warning_that_keys_silence(columns, doubted, expected):
    name, load = list(columns)[doubted], read(columns, **KW)
    assert_kw(load, **expected)
    (warning,) = warnings_of(load)
    assert warning.startswith(f'"{name}" ({columns[name].sum():,.0f} kWh)')
    confirmed = read(columns, **KW | proposals(warning)[-1 if "rejection" in name else 0])
    assert_kw(confirmed, **expected)
    assert not warnings_of(confirmed)


def test_seasons_are_judged_from_the_first_month():
    columns = {"Heating": np.roll(WINTER, -4344), "Cooling": np.roll(SUMMER, -4344)}
    assert warnings_of(read(columns, **KW))
    assert not warnings_of(read(columns, first_month=7, **KW))


@pytest.mark.parametrize(
    "name",
    ["Heating (electric heat pump) [kW]", "Gas boiler heat output", "Heizung Druckerei", "Heating (C)"],
)
def test_a_load_dropped_on_one_keyword_is_warned_of(name):
    columns = {"Heating wing A": WINTER, name: OTHER_WINTER}
    load = read(columns, **KW)
    assert_kw(load, heating=WINTER)
    (warning,) = warnings_of(load)
    assert f"{OTHER_WINTER.sum():,.0f} kWh" in warning
    added, confirmed = (read(columns, **KW | keys) for keys in proposals(warning))
    assert_kw(added, heating=WINTER + OTHER_WINTER)
    assert_kw(confirmed, heating=WINTER)
    assert not warnings_of(added) + warnings_of(confirmed)


@pytest.mark.parametrize(
    "name",
    [
        *("Area [m²]", "area_m2", "p [psi]", "CO2 (ppm)", "Occupancy [-]", "Heating hours [h]", "Irradiance"),
        *("Sun [W/m2]", "Density [kg/m³]", "Cooling fan [rpm]", "Heating valve [%]", "Current [A]"),
        *("Heating electricity [kW]", "Heat pump electric power [kW]", "Heizung Vorlauftemperatur"),
    ],
)
def test_what_is_plainly_no_load_is_left_out_quietly(name):
    load = read({name: SOLAR, "Heating [kW]": WINTER})
    assert_kw(load, heating=WINTER)
    assert not warnings_of(load)
    assert not load.account[0].used


@pytest.mark.parametrize("unit", [" [kW]", ""])
def test_unknown_names_are_proposed_by_their_seasons_and_never_a_temperature(unit):
    columns = {"Hőmérséklet": OUTDOORS, f"Hűtés{unit}": SUMMER, f"Fűtés{unit}": WINTER, "Nyomás": 2 + TAPS}
    (keys,) = proposals(refusal(columns, **KW))
    assert_kw(read(columns, **KW | keys), heating=WINTER, cooling=SUMMER)


def test_a_temperature_with_a_loads_name_is_not_proposed():
    columns = {"Heating return": 30 + TAPS, "Heating [kW]": WINTER}
    assert_kw(read(columns, **proposals(refusal(columns))[0]), heating=WINTER)


@pytest.mark.parametrize("name", ["Cooling [W/m²]", "Cooling [-]", "Cooling electricity [kW]"])
def test_the_only_column_of_a_use_is_not_dropped_unseen(name):
    columns = {"Heating [kW]": WINTER, name: SUMMER}
    (warning,) = warnings_of(read(columns))
    confirmed = read(columns, **proposals(warning)[-1])
    assert name in warning and not warnings_of(confirmed)
    assert_kw(confirmed, heating=WINTER)


def test_what_may_be_solar_power_is_not_proposed_as_cooling():
    assert not proposals(refusal({"Fűtés [kW]": WINTER, "Napelem [kW]": SOLAR}))


def test_the_only_power_among_unknown_columns_is_proposed():
    columns = {"Nyomás": 2 + TAPS, "Teljesítmény [kW]": WINTER - SUMMER}
    keys = proposals(refusal(columns))[0]
    keys |= proposals(refusal(columns, **keys))[0]
    assert_kw(read(columns, **keys), extraction=WINTER - SUMMER)


def test_the_advice_for_a_change_of_sign_loses_no_column():
    columns = {"Heating [kW]": WINTER - SUMMER, "Hot water [kW]": TAPS}
    assert_kw(read(columns, **proposals(refusal(columns))[0]), extraction=WINTER - SUMMER + TAPS)
    assert not proposals(refusal(columns | {"Cooling [kW]": SOLAR}))
