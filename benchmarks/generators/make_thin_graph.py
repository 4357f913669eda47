#!/usr/bin/env python3
"""Writes a long, thin planar graph with many small loops as VERTEX_SE2 and EDGE_SE2 lines.

A robot drives along a winding road. Now and then it turns a circle, and closes a loop where it
rejoins the road. The vertices are the chained noisy odometry. At the optimum, chi2 should be
near 3 (edges - variables + 1).
"""
import argparse
import math
import random

STEP = 0.5  # Metres.
SIGMAS = (0.02, 0.02, 0.005)
CLOSURES_PER_LOOP = 4


def compose(a, b):
    cos, sin = math.cos(a[2]), math.sin(a[2])
    return a[0] + cos * b[0] - sin * b[1], a[1] + sin * b[0] + cos * b[1], math.remainder(a[2] + b[2], math.tau)


def between(a, b):
    return compose((0, 0, -a[2]), (b[0] - a[0], b[1] - a[1], b[2]))


def drive(variables, generator):
    """The true poses, and for each pose that closes a loop the earlier one."""
    poses, closures = [(0.0, 0.0, 0.0)], {}
    while len(poses) < variables:
        bend = generator.gauss(0, 0.02)
        for _ in range(generator.randint(5, 20)):
            poses.append(compose(poses[-1], (STEP, 0, bend)))
        lap, side = generator.randint(12, 36), generator.choice((-1, 1))
        for _ in range(lap):
            poses.append(compose(poses[-1], (STEP, 0, side * math.tau / lap)))
        closures.update({k: k - lap for k in range(len(poses) - CLOSURES_PER_LOOP, len(poses))})
    return poses[:variables], closures


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--variables", type=int, required=True)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("-o", dest="output", metavar="FILE", required=True)
    arguments = parser.parse_args()

    generator = random.Random(arguments.seed)
    truth, closures = drive(arguments.variables, generator)
    information = "{:g} 0 0 {:g} 0 {:g}".format(*(sigma ** -2 for sigma in SIGMAS))
    edge_lines = []

    def add_edge(i, j):
        measurement = compose(between(truth[i], truth[j]), [generator.gauss(0, sigma) for sigma in SIGMAS])
        edge_lines.append(f"EDGE_SE2 {i} {j} {' '.join(map(repr, measurement))} {information}\n")
        return measurement

    chained = truth[:1]
    for k in range(1, len(truth)):
        chained.append(compose(chained[-1], add_edge(k - 1, k)))
        if k in closures:
            add_edge(closures[k], k)

    with open(arguments.output, "w", encoding="ascii") as out:
        out.writelines(f"VERTEX_SE2 {k} {' '.join(map(repr, pose))}\n" for k, pose in enumerate(chained))
        out.writelines(edge_lines)


if __name__ == "__main__":
    main()
