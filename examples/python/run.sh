#!/bin/bash
# Generates the Python classes from the schema and runs the examples. Needs protoc and Python's protobuf package
# (on Debian: protobuf-compiler, libprotobuf-dev and python3-protobuf). PYTHON names the interpreter.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
root=$here/../..
classes=$(mktemp -d)
trap 'rm -rf "$classes"' EXIT

protoc -I "$root/serialization/src/main/protobuf" --python_out="$classes" sgal/graph.proto
for example in clock_offset.py live.py; do
    PYTHONPATH=$classes "${PYTHON:-python3}" "$here/$example" "$root/sgal"
done
