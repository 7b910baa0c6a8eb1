"""A `Case` in;
its hourly loads, its plane in metres, its usable land and what looks doubtful out."""
