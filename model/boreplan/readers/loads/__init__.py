"""A table of loads in;
an hourly `Load` in W out, with an account of every column."""
