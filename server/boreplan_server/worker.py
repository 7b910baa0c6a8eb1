"""One worker process.

Each has a pebble pool to itself: the workers of one pool share a pipe and its lock,
so one that is killed while holding them would stall all the others.
"""

import asyncio
import multiprocessing
import os
import signal
import sys
from collections.abc import Callable
from concurrent.futures import BrokenExecutor
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any

import pebble
import psutil

from boreplan.batch.lifeline import die_with
from boreplan_server import jobs, logs
from boreplan_server.failures import Failure
from boreplan_server.jobs import Job

_POLL_S = 0.05
_THREADS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
_context: Any = multiprocessing.get_context("forkserver" if sys.platform == "linux" else "spawn")
_reports: Connection  # in a worker: where its progress goes


class NeverStarted(Exception):
    """The worker was gone before it took the job."""


class TooLarge(Exception):
    """The worker holds more memory than it may."""


class Worker:
    def __init__(self, max_memory_mb: int | None) -> None:
        self._max_memory_mb = max_memory_mb
        self._pid: int | None = None
        self._reports, self._writer = _context.Pipe(duplex=False)
        self._pool = pebble.ProcessPool(1, initializer=_begin, initargs=[self._writer], context=_context)

    @property
    def alive(self) -> bool:
        return self._pool.active

    @property
    def memory_mb(self) -> float:
        with suppress(psutil.NoSuchProcess):
            return psutil.Process(self._pid).memory_info().rss / 2**20 if self._pid else 0
        return 0

    @property
    def too_large(self) -> bool:
        # Watched from outside: under a limit of the kernel's, C code would crash or report a wrong cause.
        return self._max_memory_mb is not None and self.memory_mb > self._max_memory_mb

    async def start(self) -> int:
        """Returns the id of the process once it is warm."""
        await asyncio.to_thread(lambda: self._pool.active)  # starts the process
        self._pid = pid = await self._call(_warm_up, (), lambda _: None)
        return pid

    async def run(self, job: Job, report: Callable[[bytes], None]) -> list[bytes] | Failure:
        """Raises NeverStarted, TooLarge, or pebble.ProcessExpired if the worker dies on the job."""
        return await self._call(_answer, (job,), report)

    async def stop(self) -> None:
        self._pool.stop()
        await asyncio.to_thread(self._pool.join)
        self._reports.close()
        self._writer.close()

    async def _call(self, function: Callable[..., Any], args: Any, report: Callable[[bytes], None]) -> Any:
        try:
            future = asyncio.wrap_future(self._pool.schedule(function, args))
        except RuntimeError:
            raise NeverStarted from None
        try:
            while not future.done() and self.alive:
                await asyncio.wait([future], timeout=_POLL_S)
                while self._reports.poll():
                    report(self._reports.recv_bytes())
                if not future.done() and self.too_large:
                    with suppress(psutil.NoSuchProcess):
                        psutil.Process(self._pid).kill()  # sooner than `stop` would, for it is growing
                    raise TooLarge
            if not future.done() or isinstance(future.exception(), BrokenExecutor):
                raise NeverStarted
            return future.result()
        finally:
            future.cancel()


def prepare() -> None:
    """Settles how workers start and stop. Call it before making the first."""
    os.environ.update(dict.fromkeys(_THREADS, "1"))
    # Or glibc hands every hourly array back to the kernel, and each design pays for new pages.
    os.environ.setdefault("MALLOC_MMAP_THRESHOLD_", str(32 * 2**20))
    os.environ.setdefault("MALLOC_TRIM_THRESHOLD_", str(64 * 2**20))
    os.environ["PYTHONSAFEPATH"] = "1"  # no imports from whatever folder the server was started in
    if _context.get_start_method() == "forkserver":
        _context.set_forkserver_preload(["boreplan_server.preload", __name__])
    pebble.CONSTS.term_timeout = 0  # kill at once: a worker has nothing to save, and ignores SIGTERM


def _begin(reports: Connection) -> None:
    global _reports
    _reports = reports
    die_with(_context.parent_process().sentinel)  # the server, and not the fork server
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    logs.configure("warning")


def _warm_up() -> int:
    jobs.warm_up()
    return os.getpid()


def _answer(job: Job) -> list[bytes] | Failure:
    try:
        return job.answer(_reports.send_bytes)
    except Exception as error:
        return Failure.of(error)
