import asyncio

import grpc
import numpy as np
import pytest

import boreplan
from boreplan import InputError, ResponseTest, ResponseTestResult
from boreplan_client import AsyncClient
from boreplan_proto.v1 import service_pb2 as pb
from boreplan_proto.v1.service_pb2_grpc import BoreplanServiceStub
from response_tests import BOREHOLE, HOURS, plain_columns, response_test, write_log


@pytest.mark.parametrize("model", [ResponseTest, ResponseTestResult])
def test_every_field_is_in_the_contract(model):
    assert set(model.model_fields) == set(getattr(pb, model.__name__).DESCRIPTOR.fields_by_name)


def test_both_clients_get_the_librarys_result_with_the_file_gone(server, client, tmp_path):
    path = write_log(tmp_path / "log.csv", plain_columns() | {"Flow [kg/s]": 0.4 + 0 * HOURS})
    test = boreplan.read_trt(path, **BOREHOLE, heating_start_hours=0)
    path.unlink()

    async def call():
        async with AsyncClient(server.address) as other:
            return await other.trt(test, start_hours=0, end_hours=30)

    assert client.trt(test) == boreplan.trt(test)
    assert asyncio.run(call()) == boreplan.trt(test, start_hours=0, end_hours=30)


def test_bad_input_is_the_librarys_error(client):
    with pytest.raises(InputError, match=r"^test: has no power"):
        client.trt(response_test(injection_w=0 * HOURS))
    with pytest.raises(InputError, match="files go through read_trt"):
        client.trt("log.csv")
    with pytest.raises(InputError, match=r"^end_hours: expected a number"):
        client.trt(response_test(), end_hours="30")


@pytest.mark.parametrize(
    ("rows", "message"),
    [(0, "test: is required"), (20, "length_m: is required"), (1_000_001, "allows 1,000,000")],
)
def test_a_request_that_is_incomplete_or_too_long_is_refused(server, rows, message):
    request = pb.TrtRequest(test={"seconds": np.zeros(rows).tolist()} if rows else None)
    with server.channel() as channel, pytest.raises(grpc.RpcError) as caught:
        BoreplanServiceStub(channel).Trt(request)
    assert caught.value.code() == grpc.StatusCode.INVALID_ARGUMENT
    assert message in caught.value.details()
