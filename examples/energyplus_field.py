"""Makes a stepper, local or remote, the ground heat exchanger of an EnergyPlus run.

Put `OBJECT` on a branch of the plant loop, and call `couple` before `api.runtime.run_energyplus`.
The run should begin on the first day of the case's start month. A step that fails stops the run with a
severe error in eplusout.err, but with exit status 0: check that `field.time_s` has reached the end.
"""

from functools import cache

NAME = "Boreplan Field"
OBJECT = f"""
PlantComponent:UserDefined, {NAME}, , 1, {NAME} Inlet, {NAME} Outlet,
    DemandsLoad, NeedsFlowIfLoopOn, BOREPLAN_SIZE, BOREPLAN_STEP;
"""
_RUN_PERIOD = 3  # of `kind_of_sim`; the others are design days and sizing runs


def couple(api, state, field):
    """Returns a list that gains each step that EnergyPlus accepts."""
    exchange, accepted = api.exchange, []
    begun, tried = field.save(), None

    def get(what):
        handle = exchange.get_internal_variable_handle(state, f"{what} for Plant Connection 1", NAME)
        return exchange.get_internal_variable_value(state, handle)

    @cache  # EnergyPlus warns whenever it is asked again
    def actuator(what):
        return exchange.get_actuator_handle(state, "Plant Connection 1", what, NAME)

    def put(what, value):
        exchange.set_actuator_value(state, actuator(what), value)

    def size(_):
        put("Minimum Mass Flow Rate", 0)
        put("Maximum Mass Flow Rate", field.field.flow_kg_s)
        put("Design Volume Flow Rate", field.field.flow_kg_s / 1000)

    def seconds():
        return 3600 * exchange.system_time_step(state)

    def attempt(_):
        """EnergyPlus iterates, and may shorten its step, so every attempt starts from the same state."""
        nonlocal tried
        field.restore(begun)
        tried = field.step(
            seconds(), inlet_c=get("Inlet Temperature"), flow_kg_s=max(get("Inlet Mass Flow Rate"), 0)
        )
        put("Outlet Temperature", tried.outlet_c)
        put("Mass Flow Rate", field.field.flow_kg_s)

    def accept(_):
        nonlocal begun, tried
        if exchange.kind_of_sim(state) == _RUN_PERIOD and not exchange.warmup_flag(state):
            accepted.append(tried or field.step(seconds(), extraction_w=0, flow_kg_s=0))
            begun = field.save()
        else:
            field.restore(begun)
        tried = None

    def guarded(callback):
        def call(state):
            try:
                callback(state)
            except Exception as error:  # or EnergyPlus would go on with the last outlet temperature
                api.runtime.issue_severe(state, f"{NAME}: {error}")
                api.runtime.stop_simulation(state)

        return call

    api.runtime.callback_user_defined_component_model(state, guarded(size), "BOREPLAN_SIZE")
    api.runtime.callback_user_defined_component_model(state, guarded(attempt), "BOREPLAN_STEP")
    api.runtime.callback_end_system_timestep_after_hvac_reporting(state, guarded(accept))
    return accepted
