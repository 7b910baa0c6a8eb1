"""Written FMUs in FMPy's hands."""

from ctypes import byref

import fmpy
import numpy as np
from fmpy import fmi2
from fmpy.logging import addLoggerProxy

INPUTS, RESULTS = ("inlet_c", "flow_kg_s"), ("outlet_c", "wall_c", "extraction_w")
LOG = []  # (instance, status, message). FMPy's formatter serves one logger in a process.

CALLBACKS = fmi2.fmi2CallbackFunctions()
CALLBACKS.logger = fmi2.fmi2CallbackLoggerTYPE(
    lambda _, name, status, __, message: LOG.append((name.decode(), status, message.decode()))
)
CALLBACKS.allocateMemory = fmi2.fmi2CallbackAllocateMemoryTYPE(fmpy.calloc)
CALLBACKS.freeMemory = fmi2.fmi2CallbackFreeMemoryTYPE(fmpy.free)


class Instance:
    """With the calls of FMPy's own class, which cannot be subclassed."""

    def __init__(self, folder, name="field", guid=None):
        described = fmpy.read_model_description(folder)
        self._fmu = fmi2.FMU2Slave(
            guid=guid or described.guid,
            unzipDirectory=str(folder),
            modelIdentifier=described.coSimulation.modelIdentifier,
            instanceName=name,
        )
        self.references = {each.name: each.valueReference for each in described.modelVariables}
        callbacks = fmi2.fmi2CallbackFunctions.from_buffer_copy(CALLBACKS)
        addLoggerProxy(byref(callbacks))
        self.instantiate(callbacks=callbacks)

    def __getattr__(self, name):
        return getattr(self._fmu, name)

    def started(self, start_s=0.0, stop_s=None):
        self.setupExperiment(startTime=start_s, stopTime=stop_s)
        self.enterInitializationMode()
        self.exitInitializationMode()
        return self

    @property
    def time_s(self):
        return self.getRealStatus(fmi2.fmi2LastSuccessfulTime)

    def get(self, *names):
        return self.getReal([self.references[name] for name in names])

    def set(self, **values):
        self.setReal([self.references[name] for name in values], list(values.values()))

    def run(self, seconds, inlet_c, flow_kg_s):
        """[step, result]"""
        rows, time_s = [], self.time_s
        for length_s, inlet, flow in np.broadcast(seconds, inlet_c, flow_kg_s):
            self.set(inlet_c=inlet, flow_kg_s=flow)
            self.doStep(time_s, length_s)
            time_s += length_s
            rows.append(self.get(*RESULTS))
        return np.array(rows)

    def saved(self):
        state = self.getFMUstate()
        data = self.serializeFMUstate(state)
        self.freeFMUstate(state)
        return data

    def restore(self, data):
        state = self.deSerializeFMUstate(data)
        self.setFMUstate(state)
        self.freeFMUstate(state)


def rough(count, own_kg_s, seed=0):
    """Seconds, inlets and flows: from a moment to a month, and from no flow to beyond the tables' ends."""
    random = np.random.default_rng(seed)
    flows_kg_s = own_kg_s * np.exp(random.uniform(np.log(1e-3), np.log(30), count))
    flows_kg_s[::7], flows_kg_s[3::11], flows_kg_s[5::50] = 0, own_kg_s, 1e-13
    return np.exp(random.uniform(-3, np.log(31 * 86400), count)), random.uniform(-8, 35, count), flows_kg_s
