"""Ground, boreholes, loads and positions in;
the temperatures of that field at any length, in every hour, out."""
