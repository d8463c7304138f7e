#!/bin/sh
# Runs the tests of every module. Arguments, such as -race, go to go test.
set -eu
cd "$(dirname "$0")"

go test "$@" ./...
# From here the same packages are built with the newest dependencies, beside the acceptance tests.
(cd internal/acceptance && go test "$@" github.com/flagbind/flagbind/...)
(cd bench && go test "$@" ./...)
