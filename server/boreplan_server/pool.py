"""Hands jobs to warm workers in order of arrival, and replaces a worker that dies or must be stopped."""

import asyncio
import logging
import math
import os
from collections.abc import Callable, Coroutine
from contextlib import suppress
from pathlib import Path
from typing import Any

from grpc import StatusCode
from pebble import ProcessExpired

from boreplan import BoreplanError, InputError
from boreplan_server import worker as process
from boreplan_server.failures import Failure
from boreplan_server.jobs import Job
from boreplan_server.logs import log
from boreplan_server.metrics import Metrics
from boreplan_server.worker import NeverStarted, TooLarge, Worker

_WATCH_S = 0.2
_RETRY_S = 1


class Pool:
    def __init__(self, size: int, max_memory_mb: int | None, metrics: Metrics) -> None:
        self.size = size
        self._max_memory_mb = max_memory_mb
        self._metrics = metrics
        self._workers: set[Worker] = set()
        self._idle: asyncio.Queue[Worker] = asyncio.Queue()
        self._chores: set[asyncio.Task[None]] = set()

    async def start(self) -> None:
        process.prepare()
        if not all(await asyncio.gather(*(self._add() for _ in range(self.size)))):
            raise BoreplanError("the workers could not start; see the log above")
        for worker in self._workers:
            if worker.too_large:
                raise InputError(
                    "--max-memory-mb", f"is below the {worker.memory_mb:.0f} MiB of an idle worker"
                )
        self._in_background(self._watch_idle())

    async def stop(self) -> None:
        for chore in self._chores:
            chore.cancel()
        await asyncio.gather(*self._chores, return_exceptions=True)
        await asyncio.gather(*(worker.stop() for worker in self._workers))

    async def run(self, job: Job, report: Callable[[bytes], None]) -> list[bytes]:
        """Cancelling this leaves the queue, or kills the worker."""
        # Workers that died idle are not this job's fault, and all of them may have.
        for _ in range(self.size + 1):
            with self._metrics.waiting.track_inprogress():
                worker = await self._idle.get()
            try:
                with self._metrics.busy.track_inprogress():
                    outcome = await worker.run(job, report)
            except NeverStarted:
                self._replace(worker, "died")
                continue
            except ProcessExpired as error:
                self._replace(worker, "died", pid=error.pid, exit_code=error.exitcode)
                break
            except TooLarge:
                self._replace(worker, "memory")
                reason = f"this case needs more than the {self._max_memory_mb:,} MiB that this server allows"
                raise Failure(StatusCode.RESOURCE_EXHAUSTED, f"{reason} (--max-memory-mb)") from None
            except BaseException:
                self._replace(worker, "cancelled")
                raise
            if worker.too_large:  # or the next case would pay for what this one left behind
                self._replace(worker, "memory")
            else:
                self._idle.put_nowait(worker)
            if isinstance(outcome, Failure):
                raise outcome
            return outcome
        # Not UNAVAILABLE: if this case exhausted the memory, retries would kill worker after worker.
        raise Failure(StatusCode.INTERNAL, "the worker process died on this case, and has been replaced")

    async def _add(self) -> bool:
        worker = Worker(self._max_memory_mb)
        self._workers.add(worker)
        try:
            pid = await worker.start()
        except Exception as error:
            log(logging.ERROR, "worker failed to start", trace=Failure.of(error).trace)
            await self._remove(worker)
            return False
        log(logging.INFO, "worker ready", pid=pid)
        self._metrics.workers.inc()
        self._idle.put_nowait(worker)
        return True

    async def _remove(self, worker: Worker) -> None:
        self._workers.remove(worker)
        await asyncio.shield(worker.stop())

    def _replace(self, worker: Worker, reason: str, **details: Any) -> None:
        async def renew() -> None:
            await self._remove(worker)
            while not await self._add():
                await asyncio.sleep(_RETRY_S)

        log(
            logging.INFO if reason == "cancelled" else logging.WARNING,
            "replacing worker",
            reason=reason,
            **details,
        )
        self._metrics.workers.dec()
        self._metrics.replacements.labels(reason).inc()
        self._in_background(renew())

    async def _watch_idle(self) -> None:
        while True:
            await asyncio.sleep(_WATCH_S)
            for worker in [self._idle.get_nowait() for _ in range(self._idle.qsize())]:
                if worker.alive:
                    self._idle.put_nowait(worker)
                else:
                    self._replace(worker, "died")

    def _in_background(self, work: Coroutine[Any, Any, None]) -> None:
        self._chores.add(chore := asyncio.create_task(work))
        chore.add_done_callback(self._chores.discard)


def usable_cores() -> int:
    """Within a container's CPU quota, which the count of cores knows nothing of."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    with suppress(OSError, ValueError):
        quota, period = Path("/sys/fs/cgroup/cpu.max").read_text().split()
        cores = min(cores, math.ceil(int(quota) / int(period)))
    return cores
