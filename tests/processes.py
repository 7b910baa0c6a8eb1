"""Watching the processes that a test started."""

import time
from contextlib import suppress

import psutil


def assert_ended(processes, seconds=30):
    """Waits for them to end by themselves, and kills those that do not."""
    end = time.monotonic() + seconds
    while (living := [each for each in processes if _lives(each)]) and time.monotonic() < end:
        time.sleep(0.02)
    for each in living:
        each.kill()
    assert not living


def _lives(process):
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False
