"""A process that does one job at a time. IPOPT holds the GIL, so only a kill stops it."""

import asyncio
import multiprocessing
import os
import signal
import sys
import traceback
from collections.abc import Awaitable, Callable
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from boreplan.batch.lifeline import die_with

Answer = dict[str, Any]

_context: Any = multiprocessing.get_context("forkserver" if sys.platform == "linux" else "spawn")


class Worker:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._turn = asyncio.Lock()
        self._started = self._start()

    async def run(self, job: str, arguments: Answer, tell: Callable[[Answer], Awaitable[None]]) -> Answer:
        """Calls the function `job` of `jobs`. Cancelling this kills the process, and starts another."""
        async with self._turn:
            process, pipe = await asyncio.shield(self._started)
            try:
                await asyncio.to_thread(pipe.send, (job, arguments))
                while "progress" in (answer := await asyncio.to_thread(pipe.recv)):
                    await tell(answer)
            except BaseException as error:
                process.kill()
                self._started = self._start()
                if not isinstance(error, EOFError | OSError):
                    raise
                return failure("The calculation stopped, perhaps for lack of memory. Try again.")
            return answer

    async def stop(self) -> None:
        process, _ = await self._started
        process.kill()
        await asyncio.to_thread(process.join)

    def _start(self) -> "asyncio.Future[tuple[Any, Connection]]":
        def start() -> tuple[Any, Connection]:
            ours, theirs = _context.Pipe()
            with theirs:
                process = _context.Process(target=_serve, args=(theirs, self._folder), daemon=True)
                process.start()
            return process, ours

        return asyncio.ensure_future(asyncio.to_thread(start))


def prepare() -> None:
    """Call it before making the first worker."""
    os.environ["PYTHONSAFEPATH"] = "1"  # a file that was handed to the page is never imported
    # Or glibc hands every hourly array back to the kernel, and each design pays for new pages.
    os.environ.setdefault("MALLOC_MMAP_THRESHOLD_", str(32 * 2**20))
    os.environ.setdefault("MALLOC_TRIM_THRESHOLD_", str(64 * 2**20))
    if _context.get_start_method() == "forkserver":
        _context.set_forkserver_preload(["boreplan_web.preload", __name__])


def failure(reason: str) -> Answer:
    return {"errors": [{"field": "", "reason": reason, "choices": []}]}


def _serve(pipe: Connection, folder: Path) -> None:
    die_with(_context.parent_process().sentinel)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    sys.path[:] = [os.path.abspath(path) for path in sys.path]  # noqa: PTH100
    from boreplan_web import jobs

    os.chdir(folder)  # so that messages name a file as the user knows it
    while True:
        job, arguments = pipe.recv()
        try:
            pipe.send(jobs.answer(job, arguments, lambda text: pipe.send({"progress": text})))
        except Exception as error:
            traceback.print_exc()
            pipe.send(failure(f"A fault in boreplan itself, shown in full in the terminal: {error!r:.200}"))
