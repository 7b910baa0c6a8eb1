/* FMI 2.0 for co-simulation around rule.h. A call that fails changes nothing.

   It uses no C library: memory and the formatting of messages are the importer's. So one compiler builds it
   for every platform within a second, and the binaries ask nothing of the machine that runs them. */

#include <stdint.h>

#include "fmi2Functions.h"
#include "guid.h"
#include "rule.h"

enum { INSTANTIATED = 1, INITIALISING = 2, STEPPING = 4, TERMINATED = 8 };
#define MARK 0x313030554D465042u /* "BPFMU001" */

/* Also the serialised form: it has no padding, and all our platforms are little-endian. */
typedef struct {
    uint64_t mark, size, phase;
    double signature[FIGURES];
    double clock_s;   /* the importer's time */
    double elapsed_s; /* since the start of operation */
    double inlet_c, flow_kg_s;
    Outputs outputs;
    double lagged_w[TERMS];
} State;

#define SERIALISED_SIZE (sizeof(State) + sizeof(uint64_t)) /* with a checksum */

typedef struct {
    fmi2CallbackFunctions importer;
    double stop_s;
    State state;
    char name[];
} Instance;

#define LOG(importer, name, status, category, ...) \
    ((importer)->logger \
         ? (importer)->logger((importer)->componentEnvironment, name, status, category, __VA_ARGS__) \
         : (void)0, \
     status)
#define REFUSE(...) LOG(&self->importer, self->name, fmi2Error, "logStatusError", __VA_ARGS__)
#define REQUIRE(condition, ...) \
    if (!(condition)) return REFUSE(__VA_ARGS__)
#define SELF \
    Instance *self = component; \
    if (!self) return fmi2Error
#define IN_PHASE(phases) \
    REQUIRE(self->state.phase & (phases), "%s cannot be called %s", __func__, when(self->state.phase))

static const char *when(uint64_t phase) {
    if (phase == INSTANTIATED) return "before fmi2EnterInitializationMode";
    if (phase == INITIALISING) return "in initialization mode";
    return phase == STEPPING ? "after fmi2ExitInitializationMode" : "after fmi2Terminate";
}

static void copy(void *to, const void *from, size_t size) {
    while (size--) ((char *)to)[size] = ((const char *)from)[size];
}

static int same_text(const char *a, const char *b) {
    while (*a && *a == *b) a++, b++;
    return *a == *b;
}

/* FNV-1a */
static uint64_t checksum(const fmi2Byte *bytes, size_t size) {
    uint64_t sum = 0xCBF29CE484222325u;
    while (size--) sum = (sum ^ (unsigned char)*bytes++) * 0x100000001B3u;
    return sum;
}

static void begin(Instance *self) {
    State *state = &self->state;
    self->stop_s = __builtin_inf();
    state->mark = MARK, state->size = sizeof(State), state->phase = INSTANTIATED;
    copy(state->signature, SIGNATURE, sizeof state->signature);
    state->clock_s = state->elapsed_s = 0;
    state->inlet_c = START_INLET_C, state->flow_kg_s = START_FLOW_KG_S;
    state->outputs = (Outputs){resting_at(0), 0, resting_at(0)};
    for (int term = 0; term < TERMS; term++) state->lagged_w[term] = 0;
}

/* An instance's life */

const char *fmi2GetTypesPlatform(void) { return fmi2TypesPlatform; }

const char *fmi2GetVersion(void) { return fmi2Version; }

fmi2Component fmi2Instantiate(fmi2String name, fmi2Type type, fmi2String guid, fmi2String,
                              const fmi2CallbackFunctions *importer, fmi2Boolean, fmi2Boolean) {
    if (!importer) return NULL;
    if (!name) name = "";
    size_t letters = 0;
    while (name[letters]) letters++;

    Instance *self = NULL;
    const char *fault = NULL;
    if (type != fmi2CoSimulation)
        fault = "this FMU is for co-simulation, not model exchange";
    else if (!guid || !same_text(guid, GUID))
        fault = "the GUID is not this binary's: the model description belongs to another FMU";
    else if (!importer->allocateMemory || !importer->freeMemory)
        fault = "the importer must give allocateMemory and freeMemory";
    else if (!(self = importer->allocateMemory(1, sizeof(Instance) + letters + 1)))
        fault = "out of memory";
    if (fault) return (void)LOG(importer, name, fmi2Error, "logStatusError", "%s", fault), NULL;

    copy(&self->importer, importer, sizeof *importer);
    copy(self->name, name, letters + 1);
    begin(self);
    return self;
}

void fmi2FreeInstance(fmi2Component component) {
    if (component) ((Instance *)component)->importer.freeMemory(component);
}

/* There are only errors and warnings, and those are always logged. */
fmi2Status fmi2SetDebugLogging(fmi2Component component, fmi2Boolean, size_t, const fmi2String[]) {
    return component ? fmi2OK : fmi2Error;
}

fmi2Status fmi2SetupExperiment(fmi2Component component, fmi2Boolean, fmi2Real, fmi2Real start_s,
                               fmi2Boolean stops, fmi2Real stop_s) {
    SELF;
    IN_PHASE(INSTANTIATED);
    REQUIRE(__builtin_isfinite(start_s), "startTime should be a finite number, got %g", start_s);
    REQUIRE(!stops || stop_s >= start_s, "stopTime should not be before startTime, got %g", stop_s);
    self->state.clock_s = start_s;
    self->stop_s = stops ? stop_s : __builtin_inf();
    if (!NEIGHBOURS || start_s == 0) return fmi2OK;
    return LOG(&self->importer, self->name, fmi2Warning, "logStatusWarning",
               "the neighbours' loads take the start time, %.10g s, as the first of month %d; if it is "
               "another month, write the FMU with that simulation.start_month",
               start_s, START_MONTH);
}

fmi2Status fmi2EnterInitializationMode(fmi2Component component) {
    SELF;
    IN_PHASE(INSTANTIATED);
    self->state.phase = INITIALISING;
    return fmi2OK;
}

fmi2Status fmi2ExitInitializationMode(fmi2Component component) {
    SELF;
    IN_PHASE(INITIALISING);
    self->state.phase = STEPPING;
    return fmi2OK;
}

fmi2Status fmi2Terminate(fmi2Component component) {
    SELF;
    self->state.phase = TERMINATED;
    return fmi2OK;
}

fmi2Status fmi2Reset(fmi2Component component) {
    SELF;
    begin(self);
    return fmi2OK;
}

/* Variables and steps */

fmi2Status fmi2GetReal(fmi2Component component, const fmi2ValueReference references[], size_t count,
                       fmi2Real values[]) {
    SELF;
    REQUIRE(!count || (references && values), "fmi2GetReal was given a null pointer");
    const State *state = &self->state;
    const double all[] = {
        [REF_INLET_C] = state->inlet_c,
        [REF_FLOW_KG_S] = state->flow_kg_s,
        [REF_OUTLET_C] = state->outputs.outlet_c,
        [REF_EXTRACTION_W] = state->outputs.extraction_w,
        [REF_WALL_C] = state->outputs.wall_c,
        [REF_EXTRACTION_SPECIFIC_HEAT_J_KGK] = SPECIFIC_HEATS_J_KGK[EXTRACTING],
        [REF_INJECTION_SPECIFIC_HEAT_J_KGK] = SPECIFIC_HEATS_J_KGK[INJECTING],
    };
    for (size_t i = 0; i < count; i++) {
        REQUIRE(references[i] < sizeof all / sizeof *all, "no variable has the reference %u", references[i]);
        values[i] = all[references[i]];
    }
    return fmi2OK;
}

fmi2Status fmi2SetReal(fmi2Component component, const fmi2ValueReference references[], size_t count,
                       const fmi2Real values[]) {
    SELF;
    IN_PHASE(INSTANTIATED | INITIALISING | STEPPING);
    REQUIRE(!count || (references && values), "fmi2SetReal was given a null pointer");
    double inlet_c = self->state.inlet_c, flow_kg_s = self->state.flow_kg_s;
    for (size_t i = 0; i < count; i++) {
        REQUIRE(references[i] == REF_INLET_C || references[i] == REF_FLOW_KG_S,
                "only inlet_c and flow_kg_s can be set, not the reference %u", references[i]);
        *(references[i] == REF_INLET_C ? &inlet_c : &flow_kg_s) = values[i];
    }
    REQUIRE(COLDEST_C <= inlet_c && inlet_c <= HOTTEST_C, "inlet_c should be from %g to %g degC, got %g",
            COLDEST_C, HOTTEST_C, inlet_c);
    REQUIRE(0 <= flow_kg_s && flow_kg_s <= MOST_FLOW_KG_S,
            "flow_kg_s should be from 0 to %.4g for this field, got %g", MOST_FLOW_KG_S, flow_kg_s);
    self->state.inlet_c = inlet_c, self->state.flow_kg_s = flow_kg_s;
    return fmi2OK;
}

fmi2Status fmi2DoStep(fmi2Component component, fmi2Real from_s, fmi2Real seconds, fmi2Boolean) {
    SELF;
    IN_PHASE(STEPPING);
    State *state = &self->state;
    REQUIRE(0 < seconds && seconds <= LONGEST_STEP_S,
            "the step's length should be above 0 and at most a year, got %g s", seconds);
    /* Importers round their clocks, but one that repeats or skips a step would get a wrong answer. */
    double slack_s = 1e-3 * seconds + 1e-12 * __builtin_fabs(state->clock_s);
    REQUIRE(__builtin_fabs(from_s - state->clock_s) <= slack_s,
            "the step begins at %.15g s, but the field is at %.15g s; to go back, restore a state", from_s,
            state->clock_s);
    REQUIRE(from_s + seconds <= self->stop_s + slack_s, "the step goes past the stopTime of %.15g s",
            self->stop_s);
    double end_s = state->elapsed_s + seconds;
    REQUIRE(end_s <= END_S, "the step goes past 100 years, where the model ends; %g s are left",
            END_S - state->elapsed_s);

    state->outputs = advance(state->lagged_w, end_s, seconds, state->inlet_c, state->flow_kg_s);
    state->clock_s = from_s + seconds, state->elapsed_s = end_s;
    return fmi2OK;
}

/* States */

static fmi2Status check_form(Instance *self, const State *state) {
    REQUIRE(state && state->mark << 24 == MARK << 24, "the state is not one of a boreplan FMU");
    REQUIRE(state->mark == MARK && state->size == sizeof(State),
            "the state was saved by another version of boreplan");
    return fmi2OK;
}

static fmi2Status check_state(Instance *self, const State *state) {
    if (check_form(self, state)) return fmi2Error;
    for (int i = 0; i < FIGURES; i++)
        REQUIRE(__builtin_fabs(state->signature[i] - SIGNATURE[i])
                    <= SAME_FIELD * __builtin_fabs(SIGNATURE[i]),
                "the state belongs to another field: the length, positions, ground, borehole, fluid or "
                "neighbours differ");
    double sum = state->clock_s + state->inlet_c + state->flow_kg_s;
    for (int term = 0; term < TERMS; term++) sum += state->lagged_w[term];
    REQUIRE(__builtin_isfinite(sum) && 0 <= state->elapsed_s && state->elapsed_s <= END_S,
            "the state is damaged: it holds values that no step leads to");
    return fmi2OK;
}

fmi2Status fmi2GetFMUstate(fmi2Component component, fmi2FMUstate *state) {
    SELF;
    REQUIRE(state, "fmi2GetFMUstate was given a null pointer");
    if (*state && check_form(self, *state)) return fmi2Error; /* an earlier one, to be overwritten */
    REQUIRE(*state || (*state = self->importer.allocateMemory(1, sizeof(State))), "out of memory");
    copy(*state, &self->state, sizeof(State));
    return fmi2OK;
}

fmi2Status fmi2SetFMUstate(fmi2Component component, fmi2FMUstate state) {
    SELF;
    if (check_state(self, state)) return fmi2Error;
    copy(&self->state, state, sizeof(State));
    return fmi2OK;
}

fmi2Status fmi2FreeFMUstate(fmi2Component component, fmi2FMUstate *state) {
    SELF;
    if (state && *state) self->importer.freeMemory(*state), *state = NULL;
    return fmi2OK;
}

fmi2Status fmi2SerializedFMUstateSize(fmi2Component component, fmi2FMUstate, size_t *size) {
    SELF;
    REQUIRE(size, "fmi2SerializedFMUstateSize was given a null pointer");
    *size = SERIALISED_SIZE;
    return fmi2OK;
}

fmi2Status fmi2SerializeFMUstate(fmi2Component component, fmi2FMUstate state, fmi2Byte bytes[], size_t size) {
    SELF;
    if (check_state(self, state)) return fmi2Error;
    REQUIRE(bytes && size >= SERIALISED_SIZE, "the state needs %d bytes", (int)SERIALISED_SIZE);
    uint64_t sum = checksum(state, sizeof(State));
    copy(bytes, state, sizeof(State));
    copy(bytes + sizeof(State), &sum, sizeof sum);
    return fmi2OK;
}

fmi2Status fmi2DeSerializeFMUstate(fmi2Component component, const fmi2Byte bytes[], size_t size,
                                   fmi2FMUstate *state) {
    SELF;
    REQUIRE(bytes && state, "fmi2DeSerializeFMUstate was given a null pointer");
    State read;
    read.mark = read.size = 0;
    copy(&read, bytes, size < sizeof read ? size : sizeof read);
    if (check_form(self, size < offsetof(State, phase) ? NULL : &read)) return fmi2Error;
    uint64_t sum = 0;
    if (size >= SERIALISED_SIZE) copy(&sum, bytes + sizeof read, sizeof sum);
    REQUIRE(size >= SERIALISED_SIZE && sum == checksum(bytes, sizeof read),
            "the state is damaged or cut short");
    if (check_state(self, &read)) return fmi2Error;
    /* Importers pass `*state` unset, so unlike in fmi2GetFMUstate it is never written through. */
    State *kept = self->importer.allocateMemory(1, sizeof read);
    REQUIRE(kept, "out of memory");
    copy(kept, &read, sizeof read);
    *state = kept;
    return fmi2OK;
}

/* Status. A step is never pending or cut short, and fmi2Discard says that there is nothing to tell. */

fmi2Status fmi2GetRealStatus(fmi2Component component, const fmi2StatusKind kind, fmi2Real *value) {
    SELF;
    return kind == fmi2LastSuccessfulTime && value ? (*value = self->state.clock_s, fmi2OK) : fmi2Discard;
}

fmi2Status fmi2GetBooleanStatus(fmi2Component, const fmi2StatusKind kind, fmi2Boolean *value) {
    return kind == fmi2Terminated && value ? (*value = fmi2False, fmi2OK) : fmi2Discard;
}

fmi2Status fmi2GetStatus(fmi2Component, const fmi2StatusKind, fmi2Status *) { return fmi2Discard; }
fmi2Status fmi2GetIntegerStatus(fmi2Component, const fmi2StatusKind, fmi2Integer *) { return fmi2Discard; }
fmi2Status fmi2GetStringStatus(fmi2Component, const fmi2StatusKind, fmi2String *) { return fmi2Discard; }

/* What every FMU must export, though this one has no use for it. Asking for nothing is no error. */

#define UNUSED(function, ...) \
    fmi2Status function(fmi2Component component, const fmi2ValueReference[], size_t count, __VA_ARGS__) { \
        SELF; \
        return count ? REFUSE("%s applies to no variable of this FMU", __func__) : fmi2OK; \
    }

UNUSED(fmi2GetInteger, fmi2Integer[])
UNUSED(fmi2GetBoolean, fmi2Boolean[])
UNUSED(fmi2GetString, fmi2String[])
UNUSED(fmi2SetInteger, const fmi2Integer[])
UNUSED(fmi2SetBoolean, const fmi2Boolean[])
UNUSED(fmi2SetString, const fmi2String[])
UNUSED(fmi2SetRealInputDerivatives, const fmi2Integer[], const fmi2Real[])
UNUSED(fmi2GetRealOutputDerivatives, const fmi2Integer[], fmi2Real[])
UNUSED(fmi2GetDirectionalDerivative, const fmi2ValueReference[], size_t, const fmi2Real[], fmi2Real[])

fmi2Status fmi2CancelStep(fmi2Component component) {
    SELF;
    return REFUSE("fmi2CancelStep has no step to cancel");
}

#ifdef _WIN32
/* The entry point, which a C library would bring. */
int DllMainCRTStartup(void *, unsigned long, void *) { return 1; }
#endif
