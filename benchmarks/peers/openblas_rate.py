#!/usr/bin/python3
"""Prints the Gflop/s of one BLAS thread on the products of KernelBenchmark. Needs SciPy."""
import os
import statistics
import timeit

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
from scipy.linalg.blas import dgemm

for rows, columns, depth in [(600, 60, 60), (200, 60, 12), (120, 24, 6)]:
    a, b, c = (np.asfortranarray(np.random.rand(*shape)) for shape in [(rows, depth), (columns, depth), (rows, columns)])
    one = np.ones((1, 1), order="F")

    def seconds(a, b, c):
        return statistics.median(timeit.repeat(lambda: dgemm(-1, a, b, 1, c, 0, 1, 1), number=100, repeat=101)) / 100

    # A product of one number takes the time of the call alone.
    net = seconds(a, b, c) - seconds(one, one, one.copy())
    print(f"{rows}x{columns}x{depth}  {2e-9 * rows * columns * depth / net:.1f} Gflop/s")
