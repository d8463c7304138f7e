# Try it: go run ./examples/serve --config examples/serve/serve.yaml --print-config
listen:
  port: 9000
  timeout: 1m
header:
  Cache-Control: no-cache, no-store
