"""HTTP and JSON on real servers. A suspended worker stands for a long solve."""

import gzip
import json
import socket
import ssl
import subprocess
from contextlib import ExitStack, closing
from http.client import HTTPConnection, HTTPSConnection
from pathlib import Path

import jsonschema
import pytest
import trustme
from grpc import StatusCode

import boreplan
from boreplan_client import ServiceError
from boreplan_proto.v1 import service_pb2
from boreplan_server.http.calls import CALLS
from boreplan_server.http.port import listen
from response_tests import response_test
from samples import rectangle, site_case, small_case
from service.answers import assert_same
from service.running import Server, until

GENERATOR = Path(__file__).parents[2] / ".venv-generator/bin"
TOKEN = {"Authorization": "Bearer the-secret"}
CASE = site_case(rectangle(30, 20), 6, {"simulation.years": 2})
TEXT = CASE.model_dump_json()


@pytest.fixture(scope="module")
def server():
    flags = "--http-port 0 --queue-size 0 --max-message-mb 1 --max-years 50 --max-points 9 --max-vertices 99"
    with Server(*flags.split(), BOREPLAN_TOKEN="the-secret") as running:
        yield running


def has_loaded(process, package):
    return any(f"/{package}/" in each.path for each in process.memory_maps())


def port_of(server):
    return server.events("listening")[0]["http_port"]


def sent(server, path, body=None, headers=TOKEN, tls=None):
    kind, options = (HTTPSConnection, {"context": tls}) if tls else (HTTPConnection, {})
    with ExitStack() as on_error:
        connection = on_error.enter_context(
            closing(kind("127.0.0.1", port_of(server), timeout=60, **options))
        )
        connection.request("GET" if body is None else "POST", path, body, headers)
        on_error.pop_all()
    return connection


def answer(connection):
    with closing(connection), connection.getresponse() as response:
        assert response.headers.get_content_type() == "application/json"
        return response.status, json.load(response)


def ask(*request, **options):
    return answer(sent(*request, **options))


def raw(server, head):
    """The first reply to a request's head, as it comes."""
    with socket.create_connection(("127.0.0.1", port_of(server)), 60) as connection:
        connection.sendall(f"POST /v1/check HTTP/1.1\r\nHost: here\r\n{head}\r\n\r\n".encode())
        return connection.recv(4096).decode()


def with_case(**arguments):
    return json.dumps({"case": json.loads(TEXT), **arguments}, separators=",:")


def changed(old, new):
    assert old in TEXT
    return TEXT.replace(old, new, 1)


@pytest.fixture(scope="module")
def document(server):
    return ask(server, "/openapi.json")[1]


def conforms(value, document, name):
    def shortened(pairs):  # each hour would take its time
        return {key: each[:9] if isinstance(each, list) else each for key, each in pairs}

    validator = jsonschema.Draft202012Validator(document | {"$ref": f"#/components/schemas/{name}"})
    validator.validate(json.loads(json.dumps(value), object_pairs_hook=shortened))


def test_each_call_gives_the_librarys_answer_as_the_document_describes_it(server, document):
    conforms(json.loads(TEXT), document, "Case")
    where = {"length_m": 90, "positions": [[1, 1], [9, 1]]}
    test = response_test()
    log = json.dumps({"test": test.model_dump(mode="json"), "end_hours": 30})
    for path, body, truth in [
        ("check", TEXT, boreplan.check(CASE)),
        ("place", TEXT, boreplan.place(CASE)),
        ("design", TEXT, boreplan.design(CASE)),
        ("simulate", with_case(**where), boreplan.simulate(CASE, **where)),
        ("trt", log, boreplan.trt(test, end_hours=30)),
    ]:
        status, found = ask(server, f"/v1/{path}", body)
        assert status == 200
        assert found.keys() == truth.model_dump().keys()
        assert_same(type(truth)(**found), truth)
        conforms(found, document, type(truth).__name__)
    where |= {"points": [[3, 4], [0, -5]], "depth_m": 20, "hour": 500}
    found = ask(server, "/v1/ground-change", with_case(**where))[1]
    assert found["change_k"] == pytest.approx(boreplan.ground_change(CASE, **where))


def test_the_manuals_case_is_designed(server):
    manual = (Path(__file__).parents[2] / "docs/http.md").read_text(encoding="utf-8")
    case = manual.split("```json")[1].partition("```")[0]
    assert ask(server, "/v1/design", case)[1]["status"] == "optimal"


def test_an_infeasible_case_is_an_answer_by_the_chosen_solver(server):
    case = small_case({"field.max_length_m": 35})
    status, found = ask(server, "/v1/design?solver=slsqp", case.model_dump_json())
    assert (status, found["status"], found["solver"]) == (200, "infeasible", "slsqp")


@pytest.mark.parametrize("method", CALLS)
def test_a_call_takes_every_argument_that_its_rpc_takes(method):
    call = CALLS[method]
    ours = {*(["case"] if call.body is boreplan.Case else call.body.model_fields), *call.query.model_fields}
    assert ours == set(getattr(service_pb2, f"{method}Request").DESCRIPTOR.fields_by_name)


@pytest.mark.skipif(not GENERATOR.exists(), reason="run `make .venv-generator/installed`")
def test_a_client_generated_from_the_document_designs_and_simulates(server, document, tmp_path):
    (tmp_path / "openapi.json").write_text(json.dumps(document))
    (tmp_path / "config.json").write_text('{"post_hooks": []}')
    flags = (
        "--path openapi.json --config config.json --meta none --output-path boreplan_api --fail-on-warning"
    )
    subprocess.run(
        [GENERATOR / "openapi-python-client", "generate", *flags.split()], cwd=tmp_path, check=True
    )
    script = Path(__file__).with_name("generated_caller.py").read_text()
    command = [GENERATOR / "python", "-c", script, f"http://127.0.0.1:{port_of(server)}", "the-secret"]
    output = subprocess.check_output(command, input=TEXT, text=True, cwd=tmp_path, env={})
    design, outlet_c, field = json.loads(output)
    truth = boreplan.design(CASE, solver="slsqp")
    assert_same(boreplan.Design(**design), truth)
    assert outlet_c == pytest.approx(boreplan.simulate(CASE, truth.length_m).outlet_c)
    assert field == "ground.conductivity_w_mk"


WARM = '"temperature_c":11.0'
REFUSED = [
    ("design", TEXT[:200], 400, "", "is not valid JSON"),
    ("design", TEXT + "{}", 400, "", "Extra data"),
    ("design", "", 400, "", "is empty"),
    ("design", '"case.toml"', 400, "", "a JSON object"),
    ("design", TEXT.encode("utf-16"), 400, "", "not UTF-8"),
    ("design", changed(WARM, f"{WARM},{WARM}"), 400, "", "'temperature_c' is given twice"),
    ("design", "[" * 100_000, 400, "", "nested too deeply"),
    ("design", '{"load":{"heating_w":' + "[" * 500 + "]" * 500 + "}}", 400, "", "nested too deeply"),
    ("design", '{"site":{"boundary":[' + "1," * 300_000 + "1]}}", 422, "site.boundary", "--max-vertices"),
    ("design", json.dumps({"neighbours": [[1] * 1000] * 300}), 422, "case", "--max-vertices"),
    ("design", changed('"notes":[]', r'"notes":["\ud800"]'), 400, "", "half a character"),
    ("design", "[" + "[]," * 300_000, 422, "case", "--max-vertices"),
    ("design", changed(WARM, '"temperature_c":NaN'), 422, "ground.temperature_c", "finite"),
    ("design", changed(WARM, '"temperature_c":"11"'), 422, "ground.temperature_c", "expected a number"),
    ("design", changed(WARM, '"temperature_f":52'), 422, "ground.temperature_f", "did you mean"),
    ("design", changed('"extraction_w":[', '"extraction_w":[1e999,'), 422, "load.extraction_w", "value 1 is"),
    ("design", changed('"load":{', '"load":{"file":"load.csv",'), 422, "load.file", "never opens"),
    (
        "design",
        changed('"exclusions":[]', '"exclusions":["a.dxf"]'),
        422,
        "site.exclusions[0][0]",
        "valid list",
    ),
    ("design", changed('"years":2', '"years":51'), 422, "simulation.years", "--max-years"),
    ("design", with_case(), 422, "case", "the case itself"),
    ("design?solver=best", TEXT, 422, "solver", "'ipopt'"),
    ("design?solvr=slsqp", TEXT, 422, "solvr", "did you mean 'solver'"),
    ("design?solver=auto&solver=slsqp", TEXT, 422, "solver", "twice"),
    ("place?count=3", TEXT, 422, "count", "takes none"),
    ("simulate", TEXT, 422, "case", "case, length_m, positions"),
    ("simulate", with_case(), 422, "length_m", "is required"),
    ("simulate", with_case(length_m=90, positions=[]), 422, "positions", "one or more"),
    ("simulate", with_case(length_m=90).replace(WARM, '"x":1'), 422, "ground.x", "unknown key"),
    ("ground-change", with_case(length_m=90, points=[[1, 2]] * 10), 422, "points", "--max-points"),
    ("trt", '{"test":{"length_m":0}}', 422, "length_m", "greater than"),
    ("design", " " * 2**20 + TEXT, 413, "", "--max-message-mb"),
    ("design", None, 405, "", "takes POST"),
    ("size", TEXT, 404, "", "POST /v1/design"),
]


@pytest.mark.parametrize(("path", "body", "status", "field", "cause"), REFUSED, ids=range(len(REFUSED)))
def test_a_bad_request_gets_its_status_field_and_cause(server, document, path, body, status, field, cause):
    found, problem = ask(server, f"/v1/{path}", body)
    assert (found, problem["field"]) == (status, field), problem
    assert cause in problem["reason"]
    conforms(problem, document, "Problem")


def test_presets_are_expanded_and_faults_come_together(server):
    case = json.loads(TEXT) | {"ground": {"material": "granite", "temperature_c": 10}, "limits": {"min_c": 0}}
    _, problem = ask(server, "/v1/check", json.dumps(case | {"simulation": {"years": 0}}))
    assert [each["field"] for each in problem["errors"]] == ["simulation.years", "limits.max_c"]
    _, summary = ask(server, "/v1/check", json.dumps(case | {"limits": {"min_c": 0, "max_c": 30}}))
    assert summary["settings"]["ground"]["conductivity_w_mk"] == 2.8 and "SIA" in summary["presets"][0]


def test_a_body_is_bounded_however_it_is_sent(server):
    assert ask(server, "/v1/check", iter([b"\xef\xbb\xbf", TEXT.encode()]))[0] == 200
    assert ask(server, "/v1/check", iter([b" " * 2**16] * 20 + [TEXT.encode()]))[0] == 413
    assert (
        ask(server, "/v1/check", gzip.compress(b" " * 2**22), TOKEN | {"Content-Encoding": "gzip"})[0] == 415
    )
    waiting = "Authorization: Bearer the-secret\r\nExpect: 100-continue\r\nContent-Length: "
    assert raw(server, f"{waiting}{2**30}").startswith("HTTP/1.1 413")
    assert raw(server, f"{waiting}10").startswith("HTTP/1.1 100")
    until(lambda: server.metric("active_requests") == 0)


def test_a_foreign_web_page_cannot_post_without_asking_first(server):
    page = TOKEN | {"Origin": "null"}
    assert ask(server, "/v1/check", TEXT, page | {"Content-Type": "text/plain"})[0] == 415
    assert ask(server, "/v1/check", TEXT, page | {"Content-Type": "application/json"})[0] == 200


def test_only_the_probe_needs_no_token_and_none_is_logged(server):
    assert raw(server, "Authorization: Bearer the-secret\0").split()[1] == "400"
    for headers in ({}, {"Authorization": "Bearer other-secret"}, {"Authorization": "the-secret"}):
        status, problem = ask(server, "/v1/design", TEXT, headers)
        assert (status, problem["reason"]) == (401, "the bearer token is missing or wrong")
    assert ask(server, "/openapi.json", headers={})[0] == 401
    assert ask(server, "/healthz", headers={})[0] == 200
    until(lambda: server.events("request", request_id=problem["request_id"], code="UNAUTHENTICATED"))
    assert "secret" not in "".join(server.lines)


def test_a_call_shares_the_queue_and_metrics_with_grpc_and_ends_with_its_connection(server):
    (worker,) = server.workers()
    worker.suspend()
    with closing(sent(server, "/v1/design", TEXT, TOKEN | {"X-Request-Id": "gone"})):
        until(lambda: server.metric("busy_workers") == 1)
        assert ask(server, "/v1/check", TEXT)[0] == 429
        with server.client(token="the-secret") as client, pytest.raises(ServiceError) as raised:
            client.check(CASE)
        assert raised.value.code == StatusCode.RESOURCE_EXHAUSTED
    until(lambda: not worker.is_running())
    until(lambda: server.events("request", request_id="gone", code="CANCELLED", protocol="http"))
    assert server.metric("requests_total", method="Check", code="RESOURCE_EXHAUSTED") >= 2
    assert ask(server, "/v1/design", TEXT)[0] == 200


def test_the_http_stack_stays_out_of_the_workers(server):
    assert has_loaded(server.family()[0], "aiohttp")
    assert not has_loaded(server.workers()[0], "aiohttp")


def test_a_port_in_use_is_named(server):
    with pytest.raises(boreplan.InputError, match="--http-port: cannot listen"):
        listen("localhost", port_of(server))


def test_stopping_lets_an_accepted_call_finish(server):
    """The last to use this server."""
    (worker,) = server.workers()
    worker.suspend()
    accepted = sent(server, "/v1/design", TEXT)
    until(lambda: server.metric("busy_workers") == 1)
    server.process.terminate()
    until(lambda: server.events("draining"))
    assert ask(server, "/healthz")[0] == ask(server, "/v1/check", TEXT)[0] == 503
    worker.resume()
    assert answer(accepted)[1]["status"] == "optimal"
    assert server.process.wait(30) == 0
    assert not [line for line in server.lines if json.loads(line)["level"] == "error"]


def test_mutual_tls_the_time_limit_and_the_end_of_draining(tmp_path):
    authority = trustme.CA()
    authority.cert_pem.write_to_path(ca := tmp_path / "ca.pem")
    authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(
        pem := tmp_path / "own.pem"
    )

    def holding(issuer):
        context = ssl.create_default_context(cafile=ca)
        if issuer:
            issuer.issue_cert("caller").configure_cert(context)
        return context

    flags = ["--tls-cert", pem, "--tls-key", pem, "--tls-client-ca", ca, "--drain-seconds", 0.1]
    with Server(*flags, "--max-seconds", 3, BOREPLAN_HTTP_PORT="0") as server:
        ours = holding(authority)
        for stranger in (holding(None), holding(trustme.CA()), None):
            with pytest.raises(OSError):
                ask(server, "/healthz", tls=stranger)
        assert ask(server, "/healthz", tls=ours)[0] == 200

        server.workers()[0].suspend()
        silent = sent(server, "/v1/check", "{", {"Content-Length": "99"}, tls=ours)
        status, problem = ask(server, "/v1/design", TEXT, tls=ours)
        assert status == 504 and "--max-seconds" in problem["reason"]
        assert answer(silent)[0] == 408

        unfinished = sent(server, "/v1/check", "{", {"Content-Length": "99"}, tls=ours)
        until(lambda: server.metric("active_requests") == 1)
        server.process.terminate()
        assert answer(unfinished)[0] == 503
        assert server.process.wait(30) == 0
