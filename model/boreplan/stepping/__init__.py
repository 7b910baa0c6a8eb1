"""A field in plain numbers, and a load or an inlet temperature for each step in;
the temperatures at each step's end out. It needs NumPy only, so clients and servers may import it."""
