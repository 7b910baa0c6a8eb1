"""The public Pyomo model and its two solvers."""

import gc
import signal
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from pyomo import core as pyo
from pyomo.contrib.pynumero.interfaces.external_grey_box import ExternalGreyBoxModel

import boreplan
from boreplan.sizing import chebyshev, solvers
from boreplan.sizing.grey_box import GreyBox
from boreplan.sizing.program import Program, to_program
from boreplan.thermal.history import History
from samples import small_case

CASE = small_case()


@pytest.fixture
def model():
    return boreplan.sizing_model(CASE)


@pytest.fixture(scope="module")
def plain():
    return boreplan.design(CASE)


def test_the_model_has_a_grey_box_and_limits_indexed_by_hour(model):
    design = boreplan.solve_model(model)
    assert isinstance(model.responses[0].box.get_external_model(), ExternalGreyBoxModel)
    assert pyo.value(model.length_m) == pytest.approx(design.length_m)
    assert model.t_min[design.binding.hour].slack() == pytest.approx(0, abs=1e-6)
    assert all(each.slack() > 1 for each in model.t_max.values())
    assert design.solver_iterations > 0


@pytest.mark.parametrize("solver", ["ipopt", "slsqp"])
def test_added_linear_constraints_change_the_answer(model, plain, solver):
    model.rods = pyo.Var(bounds=(40, None))
    model.whole = pyo.Constraint(expr=model.length_m == 4 * model.rods + 5)
    design = boreplan.solve_model(model, solver=solver)
    assert plain.length_m < 160
    assert (design.status, design.length_m, design.binding) == ("optimal", pytest.approx(165), None)
    assert pyo.value(model.rods) == pytest.approx(40)


def test_a_constraint_on_a_temperature_acts_as_a_tighter_limit(model, plain):
    name = f"min_c-1_gauge0_hour{plain.binding.hour}"
    model.warmer = pyo.Constraint(expr=model.responses[0].box.outputs[name] >= 1)
    expected = boreplan.design(CASE.replace({"limits.min_c": 1})).length_m
    assert boreplan.solve_model(model).length_m == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize("solver", ["ipopt", "slsqp"])
@pytest.mark.parametrize("through_a_variable", [False, True])
def test_a_cap_below_the_need_is_infeasible(model, solver, through_a_variable):
    model.budget = pyo.Var(bounds=(0, 600))
    model.cap = pyo.Constraint(expr=6 * model.length_m <= (model.budget if through_a_variable else 600))
    design = boreplan.solve_model(model, solver=solver)
    assert (design.status, design.length_m) == ("infeasible", pytest.approx(100, abs=0.01))
    assert design.excess_k == pytest.approx(boreplan.simulate(CASE, 100).excess_k, abs=2e-3)


def test_a_fixed_length_a_clone_and_another_objective_are_honoured(model, plain):
    clone = model.clone()
    model.length_m.fix(180)
    assert boreplan.solve_model(model).length_m == 180
    assert boreplan.solve_model(clone) == plain
    clone.objective.sense = pyo.maximize
    assert boreplan.solve_model(clone).length_m == 250


def add_integer(model):
    model.rods = pyo.Var(within=pyo.Integers)
    model.whole = pyo.Constraint(expr=model.length_m == 3 * model.rods)


def add_contradiction(model):
    model.spare = pyo.Var(bounds=(300, 400))
    model.same = pyo.Constraint(expr=model.length_m == model.spare)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (
            lambda m: m.add_component("square", pyo.Constraint(expr=m.length_m**2 >= 4e4)),
            "square: is not linear",
        ),
        (lambda m: m.add_component("either", pyo.BooleanVar()), "either"),
        (lambda m: m.add_component("far", pyo.Constraint(expr=m.length_m >= 300)), "contradict"),
        (lambda m: m.add_component("second", pyo.Objective(expr=m.length_m)), "one active objective"),
        (lambda m: m.t_min.deactivate(), "switched off"),
        (lambda m: m.del_component("t_min"), "switched off"),
        (lambda m: m.length_m.setub(400), "max_length_m"),
        (add_integer, "rods: is discrete"),
        (add_contradiction, "no point meets"),
    ],
)
def test_what_cannot_be_handled_is_refused(model, change, message):
    change(model)
    with pytest.raises(boreplan.InputError, match=message):
        boreplan.solve_model(model)


def test_the_solvers_derivatives_equal_finite_differences(model):
    program, x, step = to_program(model), np.array([90.0, 0]), np.array([1e-3, 0])
    multipliers = np.arange(1.0, len(program.matrix) + 1)
    slopes = (program.constraints(x + step) - program.constraints(x - step)) / 2e-3
    assert program.jacobian(x)[:, 0] == pytest.approx(slopes, rel=1e-6)
    curvature = multipliers @ (program.jacobian(x + step) - program.jacobian(x - step))[:, 0] / 2e-3
    assert program.hessian(x, multipliers, 1) == pytest.approx(curvature, rel=1e-6)


def test_the_model_keeps_its_released_names_and_no_private_state(model, plain):
    names = {each.name for each in model.component_objects(descend_into=False)}
    assert names >= {
        "length_m",
        "excess_k",
        "margin_k",
        "objective",
        "responses",
        "t_min",
        "t_max",
        "other_limits",
    }
    assert model.t_min[plain.binding.hour].name == f"t_min[{plain.binding.hour}]"
    assert {name for name in vars(model) if name.startswith("_")} == {
        name for name in vars(pyo.ConcreteModel()) if name.startswith("_")
    }


def area(x):
    return np.array([x[0] * x[1]]), x[None, ::-1], np.array([[[0.0, 1], [1, 0]]])


@pytest.mark.parametrize("solver", ["ipopt", "slsqp"])
def test_a_grey_box_of_two_inputs_finds_the_closed_form_optimum(model, solver):
    model.width_m = pyo.Var(bounds=(1, 500), initialize=30)
    model.responses["area"].create([model.width_m, model.length_m], GreyBox(["w", "l"], ["m2"], area))
    model.enough = pyo.Constraint(expr=model.responses["area"].box.outputs["m2"] >= 10_000)
    model.objective.set_value(model.length_m + 4 * model.width_m)
    program, start = to_program(model), np.array([180.0, 0, 30])
    answer = solvers.run(program, start, solver)
    assert (answer.failure, answer.x) == (None, pytest.approx([200, 0, 50], abs=0.02))
    only_area = np.eye(len(program.matrix))[np.abs(program.jacobian(start)[:, 2]).argmax()]
    assert program.hessian(start, 3 * only_area, 0) == pytest.approx([0, 3, 0])

    box = model.responses["area"].box.get_external_model()
    box.set_input_values(np.array([2.0, 5]))
    box.set_output_constraint_multipliers([3])
    assert box.evaluate_jacobian_outputs().toarray().tolist() == [[5, 2]]
    assert box.evaluate_hessian_outputs().toarray().tolist() == [[0, 0], [3, 0]]


def test_slsqp_takes_over_when_ipopt_is_missing(plain, monkeypatch):
    monkeypatch.setitem(sys.modules, "cyipopt", None)
    design = boreplan.design(CASE)
    assert design.solver == "slsqp" and "not available" in design.solver_note
    assert design.length_m == pytest.approx(plain.length_m, abs=0.01)
    with pytest.raises(boreplan.SolverError, match="not available"):
        boreplan.design(CASE, solver="ipopt")


def test_slsqp_takes_over_when_ipopt_fails(plain, monkeypatch):
    monkeypatch.setitem(solvers._IPOPT_OPTIONS, "max_iter", 0)
    design = boreplan.design(CASE)
    assert design.solver == "slsqp" and "Maximum number of iterations" in design.solver_note
    assert design.length_m == pytest.approx(plain.length_m, abs=0.01)
    with pytest.raises(boreplan.SolverError, match="Maximum number of iterations"):
        boreplan.design(CASE, solver="ipopt")


def test_the_hourly_check_catches_surfaces_that_are_too_hopeful(plain, monkeypatch):
    fit_piece = chebyshev._fit_pieces

    def hopeful(values_at, *rest):
        return fit_piece(lambda length_m: values_at(1.01 * length_m), *rest)

    monkeypatch.setattr(chebyshev, "_fit_pieces", hopeful)
    design = boreplan.design(CASE)
    assert design.status == "optimal" and design.min_temperature_c >= 0
    assert design.length_m == pytest.approx(plain.length_m, abs=0.05)


def test_threads_get_the_same_answer(plain):
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(boreplan.design, [CASE] * 8)) == [plain] * 8


def test_ctrl_c_inside_ipopt_reaches_the_caller(monkeypatch):
    structure = Program.hessianstructure
    monkeypatch.setattr(
        Program, "hessianstructure", lambda p: signal.raise_signal(signal.SIGINT) or structure(p)
    )
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            boreplan.design(CASE)
    finally:
        signal.signal(signal.SIGINT, before)


def test_a_design_frees_its_arrays_without_a_garbage_collection():
    gc.collect()
    gc.disable()
    try:
        before = sum(type(each) is History for each in gc.get_objects())
        boreplan.design(CASE)
        assert sum(type(each) is History for each in gc.get_objects()) == before
    finally:
        gc.enable()
