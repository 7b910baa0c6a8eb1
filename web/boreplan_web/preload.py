"""Runs once in the process that workers are forked from, so that one after a cancel is born warm."""

import gc
import signal

from boreplan_web.jobs import warm_up

signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server, with which this process ends
warm_up()
gc.freeze()
