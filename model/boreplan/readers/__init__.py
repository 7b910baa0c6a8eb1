"""Users' files in;
cases, loads, sites and saved designs out. All conversion of units and signs happens here."""

from boreplan.readers.cases.case_file import load_case, load_design
from boreplan.readers.loads.load import read_load
from boreplan.readers.sites.site import read_site

__all__ = ["load_case", "load_design", "read_load", "read_site"]
