"""One field and its limits in;
the shortest length that keeps them out, by response surfaces, Pyomo and IPOPT."""
