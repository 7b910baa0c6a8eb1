"""A case's faults reach a caller together."""

import grpc
import pytest

from boreplan import InputError
from boreplan_client.errors import from_failure, from_rpc_error
from boreplan_proto.convert import to_message
from boreplan_proto.v1 import case_pb2, service_pb2, service_pb2_grpc
from boreplan_server.failures import Failure
from samples import small_case


def test_over_grpc(server):
    case = to_message(case_pb2.Case, small_case())
    case.ground.material, case.borehole.diameter_m = "granit", 150
    case.field.diameters_m.extend([150] * 40)
    with grpc.insecure_channel(server.address) as channel, pytest.raises(grpc.RpcError) as caught:
        stub = service_pb2_grpc.BoreplanServiceStub(channel)
        stub.Design(service_pb2.DesignRequest(case=case))
    fields = [each.field for each in from_rpc_error(caught.value).errors]
    assert fields[:20] == [f"field.diameters_m[{index}]" for index in range(20)]


def test_in_a_batch():
    with pytest.raises(InputError) as caught:
        small_case({"ground.material": "granit", "borehole.diameter_m": 150})
    error = from_failure(Failure.of(caught.value).message())
    assert [each.field for each in error.errors] == ["ground.material", "borehole.diameter_m"]
