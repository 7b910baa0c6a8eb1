"""A logger's or spreadsheet's record of a thermal response test in;
a `ResponseTest` out."""

from boreplan.readers.trt.log import read_trt

__all__ = ["read_trt"]
