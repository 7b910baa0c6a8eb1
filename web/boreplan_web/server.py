"""The page's routes. They answer the page itself, and no other origin."""

import asyncio
import json
import secrets
import shutil
import signal
import socket
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from aiohttp import web
from aiohttp.typedefs import Handler

from boreplan import BoreplanError, InputError
from boreplan.readers.text import MAX_FILE_BYTES
from boreplan_web import documents, form
from boreplan_web.worker import Answer, Worker, failure, prepare

_STATIC = Path(__file__).parent / "static"
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
# Pictures may come from elsewhere, for the background map that the user can turn on.
_PAGE_POLICY = "default-src 'self'; img-src 'self' http: https:; base-uri 'none'; frame-ancestors 'none'"
_OUTPUT_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; frame-ancestors 'self'"
# A worker for each, so that typing never waits for a design, nor a drag for the pictures.
_WORKER_OF = {"read": "read", "opened": "read", "design": "design", "outputs": "outputs"}


class Page:
    def __init__(self, folder: Path, state: Answer) -> None:
        self._files, self._results = folder / "files", folder / "results"
        self._state = json.dumps(state).encode()
        self.workers = {name: Worker(self._files) for name in dict.fromkeys(_WORKER_OF.values())}

    def routes(self) -> list[web.RouteDef]:
        return [
            web.get("/", self.static),
            web.get(r"/{name:\w+\.\w+}", self.static),
            web.get("/start", self.start),
            web.get("/state", self.state),
            web.put("/state", self.keep),
            web.put("/files/{name}", self.hand),
            web.get("/pictures/{name}", self.picture),
            web.post("/jobs/{job:read|opened|design|outputs}", self.job),
            web.post("/save", self.save),
            web.get(r"/results/{id:[0-9a-f]{16}}/{name:\w[\w.-]*}", self.output),
        ]

    async def static(self, request: web.Request) -> web.Response:
        if not (path := _STATIC / request.match_info.get("name", "index.html")).is_file():
            raise web.HTTPNotFound
        return web.Response(body=path.read_bytes(), content_type=_TYPES[path.suffix], charset="utf-8")

    async def start(self, _: web.Request) -> web.Response:
        return web.json_response(form.description() | {"files": documents.handed(self._files)})

    async def state(self, _: web.Request) -> web.Response:
        return web.Response(body=self._state, content_type="application/json")

    async def keep(self, request: web.Request) -> web.Response:
        """The page's work, which a reload asks for."""
        await _object(request)
        self._state = await request.read()
        return web.json_response({})

    async def hand(self, request: web.Request) -> web.Response:
        documents.put(self._files, request.match_info["name"], await request.read())
        return web.json_response({"files": documents.handed(self._files)})

    async def picture(self, request: web.Request) -> web.StreamResponse:
        """One that was handed over to be traced."""
        path = self._files / documents.checked_name(request.match_info["name"])
        if path.suffix.lower() not in (".png", ".jpg", ".jpeg"):
            raise web.HTTPNotFound
        return web.FileResponse(path)

    async def job(self, request: web.Request) -> web.StreamResponse:
        """Lines of JSON: any progress, then the answer. A request that is dropped stops its work."""
        job, given = request.match_info["job"], await _object(request)
        arguments: Answer = {"document": given.get("document"), "units": given.get("units", "si")}
        if job == "opened":
            arguments = {"name": documents.checked_name(str(given.get("name")))}
        elif not isinstance(arguments["document"], dict):
            raise InputError("document", "should be a table of keys")
        elif job == "design":
            arguments["folder"] = self._results / secrets.token_hex(8)
        elif job == "outputs":
            arguments["folder"] = self._result(given.get("id"))
        response = web.StreamResponse(headers={"Content-Type": "application/x-ndjson"})
        await response.prepare(request)

        async def tell(line: Answer) -> None:
            await response.write(json.dumps(line).encode() + b"\n")

        with suppress(ConnectionError):
            answer = await self.workers[_WORKER_OF[job]].run(job, arguments, tell)
            await tell(answer | {"files": documents.handed(self._files)})  # another tab may have replaced one
        return response

    async def save(self, request: web.Request) -> web.Response:
        given = await _object(request)
        if not isinstance(document := given.get("document"), dict):
            raise InputError("document", "should be a table of keys")
        if name := given.get("zip"):
            return web.Response(body=documents.with_files_zip(document, str(name), self._files))
        return web.Response(text=documents.as_toml(document), content_type="application/toml")

    async def output(self, request: web.Request) -> web.StreamResponse:
        path = self._result(request.match_info["id"]) / "out" / request.match_info["name"]
        return web.FileResponse(path, headers={"Content-Security-Policy": _OUTPUT_POLICY})

    def _result(self, name: Any) -> Path:
        if not (isinstance(name, str) and name.isalnum() and (self._results / name).is_dir()):
            raise InputError("", "This result is from an earlier run of boreplan ui; design again")
        return self._results / name


async def _object(request: web.Request) -> Answer:
    with suppress(ValueError, RecursionError):
        if isinstance(given := await request.json(), dict):
            return given
    raise InputError("", "expected a JSON object")


def _guard(port: int) -> Any:
    hosts = {f"{name}:{port}".removesuffix(":80") for name in ("127.0.0.1", "localhost")}

    @web.middleware
    async def guard(request: web.Request, handler: Handler) -> web.StreamResponse:
        # Another site can point its own name at loopback, or have the browser call us by ours.
        host, site = request.headers.get("Host"), request.headers.get("Sec-Fetch-Site", "none")
        is_own = request.headers.get("Origin", f"http://{host}") == f"http://{host}"
        is_link = request.path == "/" and request.headers.get("Sec-Fetch-Mode") == "navigate"
        if host not in hosts or not is_own or not (site in ("none", "same-origin") or is_link):
            raise web.HTTPForbidden(text=f"boreplan answers only its own page, http://127.0.0.1:{port}/")
        try:
            return await handler(request)
        except InputError as error:
            return web.json_response(failure(str(error)), status=400)
        except web.HTTPRequestEntityTooLarge:
            reason = f"That is larger than the limit of {MAX_FILE_BYTES // 10**6} MB"
            return web.json_response(failure(reason), status=413)

    return guard


async def _headers(_: web.Request, response: web.StreamResponse) -> None:
    response.headers.setdefault("Content-Security-Policy", _PAGE_POLICY)
    response.headers.update({"X-Content-Type-Options": "nosniff", "Cache-Control": "no-store"})


def serve(case_file: Path | None, port: int | None, ready: Callable[[str], None]) -> None:
    """Until Ctrl-C or SIGTERM. `ready` is given the page's address."""
    folder = Path(tempfile.mkdtemp(prefix="boreplan-"))
    try:
        for name in ("files", "results"):
            (folder / name).mkdir()
        state: Answer = {}
        if case_file:
            state = {
                "document": documents.with_its_files(case_file, folder / "files"),
                "name": case_file.stem,
            }
        with _listening(port) as listener:
            asyncio.run(_run(folder, state, listener, ready))
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def _listening(port: int | None) -> socket.socket:
    try:
        return socket.create_server(("127.0.0.1", 8765 if port is None else port))
    except OSError as error:
        if port is None:
            return _listening(0)
        raise BoreplanError(f"cannot listen on port {port}: {error.strerror}") from None


async def _run(folder: Path, state: Answer, listener: socket.socket, ready: Callable[[str], None]) -> None:
    prepare()
    page, port, stopped = Page(folder, state), listener.getsockname()[1], asyncio.Event()
    app = web.Application(middlewares=[_guard(port)], client_max_size=MAX_FILE_BYTES + 1)
    app.add_routes(page.routes())
    app.on_response_prepare.append(_headers)
    runner = web.AppRunner(app, handler_cancellation=True, shutdown_timeout=0.1, access_log=None)
    with suppress(NotImplementedError):  # on Windows
        for number in (signal.SIGINT, signal.SIGTERM):
            asyncio.get_running_loop().add_signal_handler(number, stopped.set)
    await runner.setup()
    try:
        await web.SockSite(runner, listener).start()
        ready(f"http://127.0.0.1:{port}/")
        await stopped.wait()
    finally:
        await runner.cleanup()
        await asyncio.gather(*(worker.stop() for worker in page.workers.values()))
