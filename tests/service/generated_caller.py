"""Calls a server through `boreplan_api` alone, a client generated from its OpenAPI document."""

import json
import sys

from boreplan_api import AuthenticatedClient
from boreplan_api.api.default import design, simulate
from boreplan_api.models import Case, DesignSolverChoice, SimulateRequest

case = Case.from_dict(json.load(sys.stdin))
with AuthenticatedClient(sys.argv[1], token=sys.argv[2]) as client:
    found = design.sync(client=client, body=case, solver=DesignSolverChoice.SLSQP)
    request = SimulateRequest(case=case, length_m=found.length_m, positions=found.positions)
    hours = simulate.sync(client=client, body=request)
    case.ground.conductivity_w_mk = -1
    problem = design.sync(client=client, body=case)
json.dump([found.to_dict(), hours.outlet_c, problem.field], sys.stdout)
