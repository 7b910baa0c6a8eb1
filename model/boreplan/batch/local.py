"""Jobs on this machine's cores.

The workers are plain child processes, each with pipes of its own. Pools built on multiprocessing
either fork a caller that has threads or run the caller's script again, and a worker that dies
holding their shared lock stalls the others.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Generator, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import suppress
from threading import Lock

from boreplan.batch.job import Failure, Job, Outcome, solve
from boreplan.batch.lifeline import die_with

_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)


def run_locally(jobs: Iterator[Job], workers: int | None) -> Generator[tuple[str, Outcome], None, None]:
    """Outcomes by job key, as they come. Closing the generator ends the workers."""
    workers = workers or _cores()
    idle: list[_Worker] = []
    busy: dict[Future[Outcome], tuple[str, _Worker]] = {}
    with ThreadPoolExecutor(workers) as threads:
        everyone: list[_Worker] = []
        try:
            while True:
                while len(busy) < workers and (job := next(jobs, None)):
                    if not idle:
                        everyone.append(_Worker())
                    worker = idle.pop() if idle else everyone[-1]
                    busy[threads.submit(worker.solve, job)] = job.key, worker
                if not busy:
                    return
                # Without a timeout, Windows would not deliver Ctrl-C here.
                for future in wait(busy, timeout=1, return_when=FIRST_COMPLETED).done:
                    key, worker = busy.pop(future)
                    idle.append(worker)
                    yield key, future.result()
        finally:
            for worker in everyone:
                worker.dismiss()
            threads.shutdown()
            for worker in everyone:
                worker.close()


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class _Worker:
    """A child process that starts when it is needed, and again when it has died."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._dismissed = False
        self._lock = Lock()
        self._lifeline = os.pipe()  # its writing end closes when this process ends, however it does

    def solve(self, job: Job) -> Outcome:
        for _attempt in range(2):
            with self._lock:
                if self._dismissed:
                    return Failure("failed", "the batch was stopped")
                process = self._process = self._process or _start(self._lifeline[0])
            assert process.stdin and process.stdout
            try:
                pickle.dump(job, process.stdin)
                process.stdin.flush()
                return pickle.load(process.stdout)
            except (OSError, EOFError, pickle.UnpicklingError):
                self._end_process()
        return Failure(
            "failed", f"its worker died twice (exit code {process.returncode}); memory may have run out"
        )

    def dismiss(self) -> None:
        """Makes a `solve` in another thread return at once."""
        with self._lock:
            self._dismissed = True
            if self._process:
                self._process.kill()

    def close(self) -> None:
        self._end_process()
        for end in self._lifeline:
            os.close(end)

    def _end_process(self) -> None:
        with self._lock:
            process, self._process = self._process, None
        if process:
            process.kill()
            with suppress(OSError), process:  # closes the pipes
                pass
            process.wait()


def _start(lifeline: int) -> subprocess.Popen[bytes]:
    windows = sys.platform == "win32"  # where a child inherits no pipe, but can wait for a process
    return subprocess.Popen(
        [
            sys.executable,
            "-P",
            "-c",
            f"from {__name__} import _work; _work({os.getpid() if windows else lifeline})",
        ],
        pass_fds=() if windows else [lifeline],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env={**os.environ, **_ONE_THREAD, "PYTHONPATH": os.pathsep.join(map(str, sys.path))},
        start_new_session=True,  # Ctrl-C is the caller's to handle
    )


def _work(caller: int) -> None:
    """The child's life, which ends with its caller's."""
    if sys.platform == "win32":
        import _winapi

        caller = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, caller)
    die_with(caller)
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # whatever a solver prints is no reply
    try:
        while True:
            pickle.dump(solve(pickle.load(sys.stdin.buffer)), replies)
            replies.flush()
    except (OSError, EOFError, pickle.UnpicklingError, KeyboardInterrupt):
        os._exit(0)
