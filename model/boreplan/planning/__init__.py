"""A `Case` in;
a `Design` out. The one place that joins inputs, placement, thermal and sizing."""
