"""Usable land, a count and curves of distance in;
positions out. It knows no thermal model."""
