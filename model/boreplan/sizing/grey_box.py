"""The response surfaces as Pyomo sees them: length in, temperatures out."""

import numpy as np
from pyomo.contrib.pynumero.interfaces.external_grey_box import ExternalGreyBoxModel
from scipy.sparse import coo_matrix

from boreplan.frozen import Array
from boreplan.thermal.surfaces import Surfaces


class TemperatureBox(ExternalGreyBoxModel):
    def __init__(self, surfaces: list[Surfaces], names: list[str]) -> None:
        self._surfaces, self._names = surfaces, names
        self._multipliers = np.zeros(len(names))
        self._length_m = np.nan

    def input_names(self) -> list[str]:
        return ["length_m"]

    def output_names(self) -> list[str]:
        return self._names

    def set_input_values(self, input_values: Array) -> None:
        if input_values[0] != self._length_m:
            self._length_m = float(input_values[0])
            self._values, self._slopes, self._curvatures = np.hstack(
                [each.derivatives(self._length_m) for each in self._surfaces]
            )

    def set_output_constraint_multipliers(self, output_con_multiplier_values: Array) -> None:
        self._multipliers = np.array(output_con_multiplier_values)

    def evaluate_outputs(self) -> Array:
        return self._values

    def evaluate_jacobian_outputs(self) -> coo_matrix:
        rows = np.arange(len(self._names))
        return coo_matrix((self._slopes, (rows, 0 * rows)), shape=(rows.size, 1))

    def evaluate_hessian_outputs(self) -> coo_matrix:
        return coo_matrix(([self._multipliers @ self._curvatures], ([0], [0])), shape=(1, 1))
