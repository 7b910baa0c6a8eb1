"""What both ends of a `Step` stream know."""

DRIVES = ("seconds", "extraction_w", "inlet_c", "flow_kg_s")
STEPS_PER_MESSAGE = 40_000  # under 1 MiB there, and 2 MB back
