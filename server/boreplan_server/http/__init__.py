"""JSON requests over HTTP in;
the library's answers as JSON out. Only `port` imports aiohttp, and no worker imports `port`."""
