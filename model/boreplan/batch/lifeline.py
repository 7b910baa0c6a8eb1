"""Ends a worker process when its parent ends, even by SIGKILL and in the middle of a solve."""

import os
import signal
import sys
from multiprocessing.connection import wait
from threading import Thread


def die_with(sentinel: int) -> None:
    """`sentinel` is a pipe that only the parent holds open and never writes to; on Windows, its handle."""

    def watch(timeout_s: float | None) -> None:
        if wait([sentinel], timeout_s):
            os._exit(1)

    if sys.platform == "linux":
        import fcntl

        # The kernel sends the signal, so C code that holds the GIL cannot delay it. PR_SET_PDEATHSIG
        # would follow the thread or the fork server that started this process, and not its owner.
        fcntl.fcntl(sentinel, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(sentinel, fcntl.F_SETSIG, signal.SIGKILL)
        fcntl.fcntl(sentinel, fcntl.F_SETFL, os.O_ASYNC)
        watch(0)  # the parent may be gone already
    else:
        Thread(target=watch, args=[None], daemon=True).start()
