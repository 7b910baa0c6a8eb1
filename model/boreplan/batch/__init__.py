"""Many cases, or a sweep of one, in;
a folder of their designs and a table out."""

from boreplan.batch.run import run_batch
from boreplan.batch.table import Row
from boreplan.batch.variants import Variant, sweep

__all__ = ["Row", "Variant", "run_batch", "sweep"]
