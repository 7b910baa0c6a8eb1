"""The FMU in FMPy, against the library. LIEF reads the binaries that cannot run here."""

import re
import sys
from functools import cache
from pathlib import Path
from zipfile import ZipFile

import numpy as np
import pytest

import boreplan
from boreplan.planning.stepping import field_model
from boreplan.stepping.model import END_S
from boreplan.stepping.stepper import Stepper
from samples import small_case
from stepped import NAN, PIPES, neighbour

for package in ("fmpy", "ziglang", "lief"):
    pytest.importorskip(package, reason="needs `make .venv/fmu.installed`")

import fmpy  # noqa: E402
import lief  # noqa: E402
from fmpy.fmi1 import FMICallException  # noqa: E402
from fmpy.validation import validate_fmu  # noqa: E402

from fmus import INPUTS, LOG, RESULTS, Instance, rough  # noqa: E402

lief.disable_leak_warning()

WARNING, ERROR = 1, 3
ODD_NAME = "-o Süd &amp; 'Nord' %s $x;#\x7f" + '<a b="c">' * (sys.platform != "win32")
CASES = {
    "plain": {},
    ODD_NAME: {
        "borehole": PIPES["borehole"] | {"heat_capacity": True, "grout_heat_capacity_j_m3k": 3.8e6},
        "fluid": PIPES["fluid"],  # whose state differs between extraction and injection
        "field.tilts_deg": [15, 0, 10, 10, 0, 20],
        "field.azimuths_deg": [225, 0, 180, 0, 0, 45],
        "neighbours": [neighbour(20, start_year=2)],
        "simulation.start_month": 6,
    },
}


@cache
def model(name):
    return field_model(small_case(CASES[name]), 100)


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    """Each FMU, with its contents in a folder beside it."""

    @cache
    def write(name):
        path = tmp_path_factory.mktemp("fmu") / f"{name}.fmu"
        assert boreplan.write_fmu(small_case(CASES[name]), 100, path) == model(name).field
        fmpy.extract(path, path.parent / "contents")
        return path

    return write


@pytest.fixture
def new(written):
    made = []

    def instance(name="plain", **keys):
        made.append(Instance(written(name).parent / "contents", **keys))
        return made[-1]

    LOG.clear()
    yield instance
    for each in made:
        each.freeInstance()


def refused(field, call, reason):
    before = field.saved()
    LOG.clear()
    with pytest.raises(FMICallException) as error:
        call()
    ((name, status, message),) = LOG
    assert (error.value.status, status, name) == (ERROR, ERROR, "field")
    assert re.search(reason, message), message
    assert field.saved() == before


@pytest.mark.parametrize("name", CASES, ids=["plain", "all"])
def test_it_is_valid_and_takes_any_step_as_the_library_does(written, new, name):
    assert validate_fmu(str(written(name))) == []
    seconds, inlet_c, flow_kg_s = rough(1500, model(name).field.flow_kg_s)
    expected = Stepper(model(name)).steps(seconds, inlet_c=inlet_c, flow_kg_s=flow_kg_s)
    found = new(name).started().run(seconds, inlet_c, flow_kg_s)
    assert expected.time_s[-1] > 5 * 8760 * 3600
    # The same rule, so only rounding may differ.
    assert found[:, :2] == pytest.approx(np.column_stack([expected.outlet_c, expected.wall_c]), abs=1e-8)
    assert found[:, 2] == pytest.approx(expected.extraction_w, rel=1e-7, abs=1e-4)


def test_fmpy_runs_a_year_as_simulate_does(written):
    simulated = boreplan.simulate(small_case({"simulation.years": 1}), 100)
    signals = np.rec.fromarrays([3600.0 * np.arange(8760), simulated.inlet_c], names="time,inlet_c")
    found = fmpy.simulate_fmu(written("plain"), input=signals, output_interval=3600, output=RESULTS)[1:]
    assert found["time"].tolist() == [3600 * hour for hour in range(1, 8761)]
    assert np.abs(found["outlet_c"] - simulated.outlet_c).max() < 0.02
    assert np.abs(found["wall_c"] - simulated.wall_c).max() < 0.02
    assert np.abs(found["extraction_w"] - simulated.extraction_w).max() < 0.005 * simulated.extraction_w.max()


def test_only_a_step_changes_the_outputs_as_described(written, new):
    described = fmpy.read_model_description(written("plain"))
    ends = {
        each.name: (each.causality, each.unit)
        for each in described.modelVariables
        if each.causality != "local"
    }
    assert ends == {
        "inlet_c": ("input", "degC"),
        "flow_kg_s": ("input", "kg/s"),
        "outlet_c": ("output", "degC"),
        "extraction_w": ("output", "W"),
    }
    assert [each.dependencies for each in described.outputs + described.initialUnknowns] == [[]] * 4

    field, ground_c = new(), small_case().ground.temperature_c
    for each in described.modelVariables:
        assert each.description and (each.start is None or field.get(each.name) == [float(each.start)])
    field.set(inlet_c=2, flow_kg_s=1.5)
    assert field.started().get(*RESULTS) == [ground_c, ground_c, 0]
    field.doStep(0, 600)
    outlet_c, load_w, specific_heat = field.get("outlet_c", "extraction_w", "extraction_specific_heat_j_kgk")
    assert 2 < outlet_c < ground_c and load_w == pytest.approx(1.5 * specific_heat * (outlet_c - 2))
    field.set(inlet_c=30, flow_kg_s=0)
    assert field.get("outlet_c", "extraction_w") == [outlet_c, load_w]


@pytest.mark.parametrize("start_s", [-14 * 86400, 181 * 86400, 1.8e9])
def test_operation_begins_at_the_start_time(new, start_s):
    drive = rough(60, 2)
    assert (new().started(start_s).run(*drive) == new().started().run(*drive)).all()
    assert not LOG
    assert (new(ODD_NAME).started(start_s).run(*drive) == new(ODD_NAME).started().run(*drive)).all()
    ((_, status, message),) = LOG
    assert status == WARNING and f"{start_s:.0f} s, as the first of month 6" in message


def test_a_restored_state_repeats_its_steps_exactly(new):
    field, drive = new(ODD_NAME).started(), rough(60, 2)
    field.run(*rough(60, 2, seed=1))
    state, data, shown = field.getFMUstate(), field.saved(), field.get(*INPUTS, *RESULTS)
    first = field.run(*drive)
    assert (field.run(*drive) != first).any()

    field.setFMUstate(state)
    field.freeFMUstate(state)
    other = new(ODD_NAME)
    other.restore(data)
    for each in (field, other):
        assert each.get(*INPUTS, *RESULTS) == shown
        assert (each.run(*drive) == first).all()
    field.reset()
    assert field.saved() == new(ODD_NAME).saved()


def test_two_instances_are_independent(new):
    drives = [np.transpose(rough(40, 2, seed)) for seed in (1, 2)]
    alone = [new().started().run(*drive.T) for drive in drives]
    fields = new().started(), new().started()
    for index in range(40):
        for field, drive, expected in zip(fields, drives, alone, strict=True):
            assert (field.run(*drive[index]) == expected[index]).all()


def test_bad_steps_and_inputs_are_refused_and_change_nothing(new):
    field = new()
    refused(field, lambda: field.doStep(0, 60), "fmi2DoStep cannot be called before fmi2EnterInit")
    refused(field, lambda: field.setupExperiment(startTime=NAN), "startTime should be a finite number")
    field.started(stop_s=7200).run(3600, 3, 2)
    for seconds in (0, -60, NAN, np.inf, 4e7):
        refused(field, lambda s=seconds: field.doStep(3600, s), "length should be above 0 and at most a year")
    for from_s in (0, 3660, NAN):
        refused(field, lambda t=from_s: field.doStep(t, 60), "but the field is at 3600 s")
    refused(field, lambda: field.doStep(3600, 4000), "past the stopTime of 7200 s")
    for values, reason in [
        ({"inlet_c": NAN}, "inlet_c .* got -?nan"),
        ({"flow_kg_s": 1, "inlet_c": 278.15}, "inlet_c should be from -100 to 200 degC, got 278.15"),
        ({"inlet_c": 5, "flow_kg_s": -1}, "flow_kg_s should be from 0 to 600 for this field, got -1"),
        ({"flow_kg_s": NAN}, "flow_kg_s .* got -?nan"),
        ({"flow_kg_s": 601}, "flow_kg_s .* got 601"),
        ({"inlet_c": 5, "outlet_c": 1}, "only inlet_c and flow_kg_s can be set"),
    ]:
        refused(field, lambda values=values: field.set(**values), reason)
    refused(field, lambda: field.getReal([7]), "no variable has the reference 7")
    refused(field, lambda: field.getInteger([0]), "fmi2GetInteger applies to no variable")
    assert (field.run(3600, 3, 2) == new().started().run([3600, 3600], 3, 2)[1]).all()


def test_it_ends_after_a_century(new):
    field, years = new(ODD_NAME).started(), np.full(100, END_S / 100)
    expected = Stepper(model(ODD_NAME)).steps(years, inlet_c=5, flow_kg_s=2)
    assert field.run(years, 5, 2)[:, 0] == pytest.approx(expected.outlet_c, abs=1e-8)
    refused(field, lambda: field.doStep(END_S, 1), "past 100 years")


def test_foreign_and_damaged_states_are_refused(new):
    field, other = new().started(), new(ODD_NAME).started()
    field.run(3600, 3, 2)
    good, foreign = field.saved(), other.getFMUstate()
    refused(field, lambda: field.setFMUstate(foreign), "belongs to another field")
    other.freeFMUstate(foreign)
    for data, reason in [
        (other.saved(), "belongs to another field"),
        (good[:-1], "damaged or cut short"),
        (good[:300] + bytes([good[300] ^ 1]) + good[301:], "damaged or cut short"),
        (good[:7] + b"2" + good[8:], "another version"),
        (good[:10], "not one of a boreplan FMU"),
        (Stepper(model("plain")).save(), "not one of a boreplan FMU"),
    ]:
        refused(field, lambda data=data: field.restore(data), reason)


def test_another_fmus_description_is_refused(written, new):
    with pytest.raises(Exception, match="Failed to instantiate"):
        new(guid=fmpy.read_model_description(written(ODD_NAME)).guid)
    assert "belongs to another FMU" in LOG[0][2]


def test_each_binary_exports_the_standard_and_needs_nothing(written):
    declared = Path(fmpy.__path__[0], "c-code/fmi2Functions.h").read_text(encoding="utf-8")
    common, _, both = declared.rpartition("Functions for FMI2 for Model Exchange")
    wanted = set(re.findall(r"FMI2_Export \w+TYPE +(\w+);", common + both.partition("Co-Simulation")[2]))
    assert len(wanted) == 34

    folder = written("plain").parent / "contents/binaries"
    linux = lief.ELF.parse(folder / "linux64/plain.so")
    assert {each.name for each in linux.exported_functions} == wanted
    assert not linux.libraries and not [each for each in linux.imported_symbols if each.name]
    assert linux.has_nx  # glibc 2.41 loads no library that asks for an executable stack

    windows = lief.PE.parse(folder / "win64/plain.dll")
    assert {each.name for each in windows.get_export().entries} == wanted
    assert windows.header.machine == lief.PE.Header.MACHINE_TYPES.AMD64 and not windows.libraries

    intel, apple = both = lief.MachO.parse(folder / "darwin64/plain.dylib")
    assert [each.header.cpu_type.name for each in both] == ["X86_64", "ARM64"]
    assert apple.has_code_signature  # or macOS will not load it
    for mac in (intel, apple):
        assert {each.name[1:] for each in mac.exported_functions} >= wanted
        assert {each.name for each in mac.libraries} <= {
            "/usr/lib/libSystem.B.dylib",
            "plain.dylib",
        }
        assert {each.name for each in mac.imported_symbols} <= {"dyld_stub_binder"}


def test_a_name_stays_text(written):
    assert fmpy.read_model_description(written(ODD_NAME)).modelName == ODD_NAME.replace("\x7f", " ")
    with ZipFile(written(ODD_NAME)) as archive:
        assert all(re.fullmatch(r"[\w/.]+", name, re.ASCII) for name in archive.namelist())
