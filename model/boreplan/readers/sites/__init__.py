"""Drawings, GIS files and tables of points in;
a `Site` or positions out, with an account of every geometry."""
