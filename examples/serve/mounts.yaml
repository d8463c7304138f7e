# Try it: go run ./examples/serve -c examples/serve/serve.yaml -c examples/serve/mounts.yaml
mounts:
  - path: /manual
    dir: docs
    access: public
  - path: /examples
    dir: examples
