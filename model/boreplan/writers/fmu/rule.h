/* The rule of stepping/stepper.py for a step by inlet temperature. The two must change together. */

#include "field.h"

typedef struct {
    double outlet_c, extraction_w, wall_c;
} Outputs;

static double larger(double a, double b) { return a > b ? a : b; }

static double between(double low, double high, double share) { return low + share * (high - low); }

/* 1 - exp(-x) for x >= 0: a series at x / 2^n, doubled n times, which never magnifies an error. */
static double rise(double x) {
    if (x > 40) return 1;
    int halvings = 0;
    for (; x > 1.0 / 16; x /= 2) halvings++;
    double value = 0;
    for (int order = 10; order > 0; order--) value = x / order * (1 - value);
    while (halvings--) value *= 2 - value;
    return value;
}

static double resting_at(double time_s) {
    double place = time_s / RESTING_STEP_S;
    int node = (int)place;
    return between(RESTING_C[node], RESTING_C[node + 1], place - node);
}

/* Moves the lagged loads over a step that ends at `end_s` of operation. The arguments are within limits. */
static Outputs advance(double lagged_w[], double end_s, double seconds, double inlet_c, double flow_kg_s) {
    int flowing = flow_kg_s >= STANDING_KG_S, node = 0;
    double share = 0;
    if (flowing) {
        while (node < NODES - 2 && FLOWS_KG_S[node + 1] <= flow_kg_s) node++;
        share = (1 - FLOWS_KG_S[node] / flow_kg_s) / (1 - FLOWS_KG_S[node] / FLOWS_KG_S[node + 1]);
        if (share > 1) share = 1;
    }

    /* The step's end, were there no load in it, and what each watt would add. */
    double rises[TERMS], wall_c = resting_at(end_s), idle_c = wall_c;
    double wall_k_w = 0, felt_k_w = 0, spared_k_w = 0;
    for (int term = 0; term < TERMS; term++) {
        const Number *stored = STORED_K_W + node * TERMS + term;
        double stored_k_w =
            flowing ? between(stored[0], stored[TERMS], larger(share, 0)) : STANDING_K_W[term];
        rises[term] = rise(seconds / TIME_CONSTANTS_S[term]);
        lagged_w[term] *= 1 - rises[term];
        wall_c -= WALL_K_W[term] * lagged_w[term];
        idle_c -= (FELT_K_W[term] + stored_k_w) * lagged_w[term];
        wall_k_w += WALL_K_W[term] * rises[term];
        felt_k_w += FELT_K_W[term] * rises[term];
        spared_k_w += stored_k_w * (1 - rises[term]);
    }
    if (!flowing) return (Outputs){idle_c, 0, wall_c};

    int way = inlet_c < idle_c ? EXTRACTING : INJECTING;
    const Number *resistance = RESISTANCES_K_W + way * NODES + node;
    double spread_k_w = 1 / (flow_kg_s * SPECIFIC_HEATS_J_KGK[way]);
    double steady_k_w = larger(between(resistance[0], resistance[1], share) - spread_k_w / 2, 0);
    double outlet_k_w = larger(felt_k_w + steady_k_w - spared_k_w, 0);
    double load_w = (idle_c - inlet_c) / (outlet_k_w + spread_k_w);
    for (int term = 0; term < TERMS; term++) lagged_w[term] += rises[term] * load_w;
    return (Outputs){idle_c - outlet_k_w * load_w, load_w, wall_c - wall_k_w * load_w};
}
