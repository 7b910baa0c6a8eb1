"""Case files in;
a `Case` out, with the files that it names read."""
