#!/usr/bin/env python3
"""A front end that drives `sgal stream`: it sends one Update for each frame, and reads one Estimate back.

A robot drives twice around a circle with odometry that drifts, and recognizes its places on the second lap. run.sh
generates the classes and starts this script.
"""

import math
import random
import subprocess
import sys

from sgal import graph_pb2

FRAMES_PER_LAP = 40
RADIUS = 5.0
TURN = 2 * math.pi / FRAMES_PER_LAP
ODOMETRY, CLOSURE = 0, 1  # Noise models are sent once, and then named by their index.
SIGMAS = {ODOMETRY: [0.02, 0.02, 0.02], CLOSURE: [0.01, 0.01, 0.005]}


class Smoother:
    """Each message travels behind its length as a varint."""

    def __init__(self, process):
        self.requests, self.answers = process.stdin, process.stdout

    def send(self, update):
        body = update.SerializeToString()
        length, prefix = len(body), bytearray()
        while length >= 0x80:
            prefix.append(length & 0x7F | 0x80)
            length >>= 7
        self.requests.write(prefix + bytes([length]) + body)
        self.requests.flush()
        return graph_pb2.Estimate.FromString(self.answers.read(self._read_length()))

    def _read_length(self):
        length = shift = 0
        while byte := self.answers.read(1):
            length |= (byte[0] & 0x7F) << shift
            if byte[0] < 0x80:
                return length
            shift += 7
        sys.exit("sgal has ended; its message is above")


def place(pose, x, y, heading):
    pose.position.x, pose.position.y = x, y
    pose.rotation.z, pose.rotation.w = math.sin(heading / 2), math.cos(heading / 2)


def add_motion(update, first, second, motion, noise):
    """Adds a measurement of this true motion, and returns it."""
    measured = [value + random.gauss(0, sigma) for value, sigma in zip(motion, SIGMAS[noise])]
    factor = update.factors.add(keys=[first, second], noise_index=noise)
    factor.relative_pose.planar = True
    place(factor.relative_pose.pose, *measured)
    return measured


def drive(smoother):
    """Returns the sigma of the newest position after each step."""
    start = graph_pb2.Update(noise_models=[{"sigmas": SIGMAS[ODOMETRY]}, {"sigmas": SIGMAS[CLOSURE]}])
    place(start.variables.add(key=0, kind=graph_pb2.Variable.PLANAR_POSE, fixed=True).frame, 0, 0, 0)
    frame = smoother.send(start).variables[0].frame
    sigmas = [0.0]
    for k in range(1, 2 * FRAMES_PER_LAP + 1):
        update = graph_pb2.Update(marginals=[k])
        arc = (RADIUS * math.sin(TURN), RADIUS * (1 - math.cos(TURN)), TURN)
        ahead, left, turn = add_motion(update, k - 1, k, arc, ODOMETRY)
        if k >= FRAMES_PER_LAP:
            add_motion(update, k - FRAMES_PER_LAP, k, (0, 0, 0), CLOSURE)

        # The new frame starts from the last estimate and the odometry.
        heading = 2 * math.atan2(frame.rotation.z, frame.rotation.w) if frame.HasField("rotation") else 0
        x = frame.position.x + ahead * math.cos(heading) - left * math.sin(heading)
        y = frame.position.y + ahead * math.sin(heading) + left * math.cos(heading)
        place(update.variables.add(key=k, kind=graph_pb2.Variable.PLANAR_POSE).frame, x, y, heading + turn)

        estimate = smoother.send(update)
        if estimate.status != "ok":
            sys.exit(estimate.error)
        for warning in estimate.warnings:
            print("warning:", warning, file=sys.stderr)
        frame, covariance = estimate.variables[0].frame, estimate.marginals[0].covariance
        sigmas.append(math.sqrt(covariance[0] + covariance[4]))
        miss = math.hypot(
            frame.position.x - RADIUS * math.sin(k * TURN), frame.position.y - RADIUS * (1 - math.cos(k * TURN))
        )
        if k % FRAMES_PER_LAP in (0, FRAMES_PER_LAP - 1):
            print(f"frame {k}: off by {miss:.3f} m, sigma {sigmas[k]:.3f} m")
        if miss > 4 * sigmas[k]:
            sys.exit(f"frame {k} is farther from the truth than its covariance allows")
    return sigmas


def main(sgal):
    random.seed(1)
    command = [sgal, "stream", "--window", str(FRAMES_PER_LAP + 5)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        sigmas = drive(Smoother(process))
    if process.returncode != 0:
        sys.exit(process.returncode)
    if sigmas[FRAMES_PER_LAP] > sigmas[FRAMES_PER_LAP - 1] / 10:
        sys.exit("closing the loop should have taken most of the uncertainty away")


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else "sgal")
