#!/usr/bin/env python3
"""Writes a graph with the classes that protoc generates, solves it with sgal, and reads the result back.

Two bodies drive side by side, and each stamps its frames with its own clock. run.sh generates the classes and
starts this script.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

from sgal import graph_pb2

TRUE_OFFSET = 0.25  # t_a = t_b + offset
FRAMES = 10
SPEED = 2.0


def key(letter, index):
    return ord(letter) << 56 | index


def build_graph():
    graph = graph_pb2.Graph()
    graph.header.format_version = 1
    graph.header.epoch_nanos = 1_700_000_000 * 10**9
    graph.noise_models.add(sigmas=[0.01] * 9 + [0.001])

    clock = graph.variables.add(key=key("c", 0), kind=graph_pb2.Variable.CLOCK)
    clock.frame.time = 0.0  # The first guess.

    for letter, lane in (("a", 0.0), ("b", 3.0)):
        for i in range(FRAMES):
            frame = graph_pb2.Frame(time=i)
            frame.position.x, frame.position.y = SPEED * i, lane
            frame.velocity.x = SPEED
            graph.variables.add(key=key(letter, i), frame=frame)
            if i == 0:
                graph.factors.add(keys=[key(letter, 0)], noise_index=0).prior.frame.CopyFrom(frame)
            else:
                odometry = graph.factors.add(keys=[key(letter, i - 1), key(letter, i)], noise_index=0)
                odometry.between.transform.time = 1.0  # It coasts, so only time passes.

    # Body a sees each frame of b in the next lane, and times it on its own clock.
    for i in range(FRAMES):
        sighting = graph.factors.add(keys=[key("a", i), key("b", i), clock.key], noise_index=0)
        sighting.time_offset_transform.transform.position.y = 3.0
        sighting.time_offset_transform.transform.time = TRUE_OFFSET

    # Optional: with the counts, sgal notices a file that was cut short.
    graph.header.variable_count = len(graph.variables)
    graph.header.factor_count = len(graph.factors)
    return graph


def main(sgal):
    with tempfile.TemporaryDirectory() as folder:
        problem, result = Path(folder, "problem.pb"), Path(folder, "solved.pb")
        problem.write_bytes(build_graph().SerializeToString())
        subprocess.run([sgal, "solve", problem, "-o", result], check=True, stdout=subprocess.DEVNULL)
        solved = graph_pb2.Graph.FromString(result.read_bytes())

    offset = next(v.frame.time for v in solved.variables if v.key == key("c", 0))
    print(f"{solved.summary.status}: chi2 {solved.summary.initial_chi2:.6g} -> {solved.summary.final_chi2:.3g}")
    print(f"t_a = t_b + {offset:.6f} s")
    if abs(offset - TRUE_OFFSET) > 1e-6:
        sys.exit(f"the true offset is {TRUE_OFFSET} s")


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else "sgal")
