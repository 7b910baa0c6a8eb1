"""One borehole by finite volumes: its true cross-section in Voronoi cells, in slices that the fluid passes.

It takes a case's numbers and nothing else from boreplan. No heat is conducted along the borehole.
"""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu
from scipy.spatial import Voronoi

WEST, EAST, SOUTH, NORTH = (-1, 0), (1, 0), (0, -1), (0, 1)
PATHS = {  # the legs that the fluid passes, down and up in turn
    "single_u": [[WEST, EAST]],
    "double_u_parallel": [[WEST, EAST], [SOUTH, NORTH]],
    "double_u_series": [[WEST, EAST, SOUTH, NORTH]],
}
FAR_M = 3.0  # beyond the heat's reach in four days


def step_response(case, length_m, hours, fineness=1):
    """Seconds, and the rise of inlet and outlet in K, while 1 W/m goes into the ground."""
    paths, fluid = PATHS[case.borehole.pipe_type], case.fluid
    legs, slices, step_s = sum(map(len, paths)), 6 * fineness, 60 / fineness
    conduction, capacity = _section(case, [leg for path in paths for leg in path], fineness)
    cells, height_m = len(capacity), length_m / slices
    rate_w_k = fluid.flow_per_borehole_kg_s * fluid.specific_heat_j_kgk

    # Further unknowns: the inlet, then the fluid as it leaves each of its cells, which lie midway.
    size = cells * slices + 1 + legs * slices
    flow, inlet, leg = sparse.lil_matrix((size, size)), cells * slices, 0
    face = inlet
    for path in paths:
        entering = inlet
        for turn in range(len(path)):
            for depth in range(slices)[:: -1 if turn % 2 else 1]:
                cell, face = cells * depth + leg, face + 1
                flow[cell, [face, entering]] = np.array([1, -1]) * rate_w_k / len(paths) / height_m
                flow[face, [cell, entering, face]] = 2, -1, -1
                entering = face
            leg += 1
        flow[inlet, face] = -1 / len(paths)
    flow[inlet, inlet] = 1
    source = np.where(np.arange(size) == inlet, length_m / rate_w_k, 0)

    storing = np.append(np.tile(capacity, slices), np.zeros(size - inlet)) / step_s
    steady = flow + sparse.block_diag([conduction] * slices + [sparse.csr_matrix((size - inlet,) * 2)])
    solve = splu((steady + sparse.diags(1.5 * storing)).tocsc(), permc_spec="MMD_AT_PLUS_A").solve
    before, now, inlets = np.zeros(size), np.zeros(size), [0.0]
    # Second-order backward differences, for which a load that starts at a step counts half in it.
    now = solve(source / 2)
    for _ in range(round(3600 * hours / step_s)):
        before, now = now, solve(source + storing * (2 * now - before / 2))
        inlets.append(now[inlet])
    inlets = np.array(inlets)
    return step_s * np.arange(inlets.size), inlets, np.append(0, inlets[1:] - length_m / rate_w_k)


def _section(case, legs, fineness):
    """Conductances and capacities per metre. The first cells are the fluid in each leg."""
    keys, ground, fluid = case.borehole, case.ground, case.fluid
    inner, outer, wall = keys.pipe_inner_diameter_m / 2, keys.pipe_outer_diameter_m / 2, keys.diameter_m / 2
    axes = np.array(legs) * keys.pipe_spacing_m / 2
    points = _points(axes, inner, outer, wall, fineness)
    from_axes = np.linalg.norm(points[:, None] - axes, axis=2)
    from_centre, from_leg = np.hypot(*points.T), from_axes.min(axis=1)
    wet, far = from_leg < inner, from_centre > FAR_M
    zones = [wet, from_leg < outer, from_centre < wall]
    conductivity = np.select(
        zones, [np.inf, keys.pipe_conductivity_w_mk, keys.grout_conductivity_w_mk], ground.conductivity_w_mk
    )
    by_volume = np.select(
        zones, [0, keys.pipe_heat_capacity_j_m3k, keys.grout_heat_capacity_j_m3k], ground.heat_capacity_j_m3k
    )

    mesh = Voronoi(points)
    inside = ~far[mesh.ridge_points].all(axis=1) & ~wet[mesh.ridge_points].all(axis=1)
    (a, b), corners = mesh.ridge_points[inside].T, mesh.vertices[np.array(mesh.ridge_vertices)[inside]]
    faces, gaps = np.hypot(*(corners[:, 0] - corners[:, 1]).T), np.hypot(*(points[a] - points[b]).T)
    film = (wet[a] | wet[b]) / _film_w_m2k(case)
    conductances = faces / (gaps / 2 / conductivity[a] + gaps / 2 / conductivity[b] + film)
    areas = np.bincount(np.append(a, b), np.tile(faces * gaps / 4, 2), len(points))

    # All of a leg's wet points are one cell, and all far ones are a last, which stays at 0.
    solid = ~wet & ~far
    cell = np.select([wet, solid], [from_axes.argmin(axis=1), len(legs) + np.cumsum(solid) - 1], -1)
    count = len(legs) + solid.sum() + 1
    links = sparse.coo_matrix((conductances, (cell[a] % count, cell[b] % count)), (count, count))
    links = (links + links.T).tocsr()
    conduction = (sparse.diags(np.ravel(links.sum(axis=1))) - links)[:-1, :-1]
    fluid_j_mk = np.pi * inner**2 * fluid.density_kg_m3 * fluid.specific_heat_j_kgk
    return conduction, np.append([fluid_j_mk] * len(legs), (by_volume * areas)[solid])


def _points(axes, inner, outer, wall, fineness):
    """On circles, in pairs that mirror each other in every boundary, which so becomes a face."""

    def circles(radii, count):
        turns = 2 * np.pi * (np.arange(count) + 0.5) / count
        # A polygon with faces at these radii has the circle's area.
        radii = np.array(radii) * np.sqrt(np.pi / count / np.tan(np.pi / count))
        return np.outer(radii, np.exp(1j * turns)).ravel().view(float).reshape(-1, 2)

    layer, pitch = (outer - inner) / (2 * fineness), 0.005 / fineness
    leg = circles(inner + layer * np.arange(-0.5, 2 * fineness + 1), 20 * fineness)
    lattice = pitch * (np.mgrid[-100:100, -100:100].reshape(2, -1).T + 0.5)
    clear = np.linalg.norm(lattice[:, None] - axes, axis=2).min(axis=1) > outer + layer / 2 + pitch / 2
    lattice = lattice[clear & (np.hypot(*lattice.T) < wall - 0.8 * pitch)]
    beyond = [wall + 0.3 * pitch]
    while beyond[-1] < 1.01 * FAR_M:
        beyond.append(beyond[-1] + 0.6 * pitch + (beyond[-1] - wall) * 0.3 / fineness)
    rock = circles([wall - 0.3 * pitch, *beyond[:2]], 64 * fineness), circles(beyond[2:], 16 * fineness)
    return np.vstack([*(axis + leg for axis in axes), lattice, *rock])


def _film_w_m2k(case):
    """Laminar, or by Gnielinski with Petukhov's friction; not for the flows between."""
    fluid, bore_m = case.fluid, case.borehole.pipe_inner_diameter_m
    flow_kg_s = fluid.flow_per_borehole_kg_s / len(PATHS[case.borehole.pipe_type])
    reynolds = 4 * flow_kg_s / (np.pi * bore_m * fluid.viscosity_pa_s)
    assert not 2300 < reynolds < 4000
    prandtl = fluid.viscosity_pa_s * fluid.specific_heat_j_kgk / fluid.conductivity_w_mk
    eighth = (0.79 * np.log(reynolds) - 1.64) ** -2 / 8
    turbulent = eighth * (reynolds - 1000) * prandtl / (1 + 12.7 * eighth**0.5 * (prandtl ** (2 / 3) - 1))
    return (turbulent if reynolds > 2300 else 3.66) * fluid.conductivity_w_mk / bore_m
