# A server for this machine only. docs/operating.md shows how to open it to others.
services:
  boreplan:
    build: .
    image: boreplan
    environment:
      # Inside its container the server is not on loopback; the ports below are.
      BOREPLAN_ALLOW_INSECURE: "true"
      BOREPLAN_METRICS_HOST: 0.0.0.0
      # For HTTP and JSON, uncomment this and its port below.
      # BOREPLAN_HTTP_PORT: "8080"
    ports:
      - 127.0.0.1:50051:50051
      - 127.0.0.1:9464:9464
      # - 127.0.0.1:8080:8080
    init: true
    read_only: true
    tmpfs:
      - /tmp
    cap_drop:
      - ALL
    security_opt:
      - no-new-privileges:true
    stop_grace_period: 30s
    restart: unless-stopped
