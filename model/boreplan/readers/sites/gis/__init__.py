"""Shapefiles, GeoPackages and KML, zipped or not, in;
a drawing out, by way of the GeoJSON reader. Nothing that a file links to is opened."""
