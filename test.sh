#!/bin/sh
# Runs the tests of every module. Arguments, such as -race, go to go test.
set -eu
cd "$(dirname "$0")"

go test "$@" ./...
# This module builds the packages that have dependencies again, with the newest of those.
(cd internal/acceptance && go test "$@" . ./laws ../format ../format/yamlfile ../../configfile ../../pflagbind ../../cobrabind ../../examples/cobra)
(cd flagbindvet && go test "$@" ./...)
(cd bench && go test "$@" ./...)
