"""SciPy's least_squares with default options on the problems of studies.LeastSquaresStudy (Moré, Garbow and Hillstrom)."""
import numpy as np
from numpy import arange, array, cos, exp, full, log, pi, r_, sin, sqrt
from scipy.optimize import least_squares

I = arange(1, 11)
T = I / 11
I13, I15, I20 = arange(1, 14), arange(1, 16), arange(1, 21)
BARD = array([.14, .18, .22, .25, .29, .32, .35, .39, .37, .58, .73, .96, 1.34, 2.10, 4.39])
BELL = (8 - I15) / 2
POWERS = np.vander(arange(1, 30) / 29, 9, increasing=True)
GREEN = np.minimum.outer(T, T) * (1 - np.maximum.outer(T, T))
BAND = np.tri(10, k=1) - np.tri(10, k=-6) - np.eye(10)


def rosenbrock(x):
    return r_[10 * (x[1::2] - x[::2] ** 2), 1 - x[::2]]


def powell(x):
    a, b, c, d = x.reshape(-1, 4).T
    return r_[a + 10 * b, sqrt(5) * (c - d), (b - 2 * c) ** 2, sqrt(10) * (a - d) ** 2]


def helix(x):
    turn = np.arctan(x[1] / x[0]) / (2 * pi) + (x[0] < 0) / 2
    return r_[10 * (x[2] - 10 * turn), 10 * (np.hypot(x[0], x[1]) - 1), x[2]]


def biggs(x, t=I13 / 10):
    return x[2] * exp(-t * x[0]) - x[3] * exp(-t * x[1]) + x[5] * exp(-t * x[4])


def penalty(x):
    e, y = exp(x / 10), exp(I / 10)
    small = r_[e[1:] + e[:-1] - y[1:] - y[:-1], e[1:] - exp(-.1)]
    return r_[x[0] - .2, sqrt(1e-5) * small, (11 - I) @ x ** 2 - 1]


def chebyquad(x):
    means = np.polynomial.chebyshev.chebvander(2 * x - 1, 8).mean(axis=0)[1:]
    return means + [1 / (i * i - 1) if i % 2 == 0 else 0 for i in range(1, 9)]


PROBLEMS = [
    ("Rosenbrock", 0, [-1.2, 1], rosenbrock),
    ("Freudenstein-Roth", 0, [.5, -2], lambda x: x[0] + r_[np.polyval([-1, 5, -2, -13], x[1]), np.polyval([1, 1, -14, -29], x[1])]),
    ("Powell badly scaled", 0, [0, 1], lambda x: r_[1e4 * x.prod() - 1, exp(-x).sum() - 1.0001]),
    ("Brown badly scaled", 0, [1, 1], lambda x: r_[x - [1e6, 2e-6], x.prod() - 2]),
    ("Beale", 0, [1, 1], lambda x: [1.5, 2.25, 2.625] - x[0] * (1 - x[1] ** I[:3])),
    ("Jennrich-Sampson", 124.362, [.3, .4], lambda x: 2 + 2 * I - exp(I * x[0]) - exp(I * x[1])),
    ("Helical valley", 0, [-1, 0, 0], helix),
    ("Bard", 8.21487e-3, [1, 1, 1], lambda x: BARD - x[0] - I15 / ((16 - I15) * x[1] + np.minimum(I15, 16 - I15) * x[2])),
    ("Gaussian", 1.12793e-8, [.4, 1, 0], lambda x: x[0] * exp(-x[1] * (BELL - x[2]) ** 2 / 2) - (exp(-BELL ** 2 / 2) / sqrt(2 * pi)).round(4)),
    ("Gulf", 0, [5, 2.5, .15], lambda x: exp(-abs(25 + (-50 * log(I / 100)) ** (2 / 3) - x[1]) ** x[2] / x[0]) - I / 100),
    ("Box", 0, [0, 10, 20], lambda x: exp(-I / 10 * x[0]) - exp(-I / 10 * x[1]) - x[2] * (exp(-I / 10) - exp(-I))),
    ("Powell singular", 0, [3, -1, 0, 1], powell),
    ("Brown-Dennis", 85822.2, [25, 5, -5, -1], lambda x, t=I20 / 5: (x[0] + t * x[1] - exp(t)) ** 2 + (x[2] + x[3] * sin(t) - cos(t)) ** 2),
    ("Biggs EXP6", 0, [1, 2, 1, 1, 1, 1], lambda x: biggs(x) - biggs([1, 10, 1, 5, 4, 3])),
    ("Watson", 1.39976e-6, [0] * 9, lambda x: r_[POWERS[:, :8] @ (I[:8] * x[1:]) - (POWERS @ x) ** 2 - 1, x[0], x[1] - x[0] ** 2 - 1]),
    ("Extended Rosenbrock", 0, [-1.2, 1] * 5, rosenbrock),
    ("Extended Powell", 0, [3, -1, 0, 1] * 3, powell),
    ("Penalty I", 7.08765e-5, I, lambda x: r_[sqrt(1e-5) * (x - 1), x @ x - .25]),
    ("Penalty II", 2.93660e-4, full(10, .5), penalty),
    ("Variably dimensioned", 0, 1 - I / 10, lambda x: r_[x - 1, I @ (x - 1), (I @ (x - 1)) ** 2]),
    ("Trigonometric", 0, full(10, .1), lambda x: 10 - cos(x).sum() + I * (1 - cos(x)) - sin(x)),
    ("Brown almost linear", 0, full(10, .5), lambda x: r_[x[:9] + x.sum() - 11, x.prod() - 1]),
    ("Boundary value", 0, T * (T - 1), lambda x: 2 * x - r_[0, x[:9]] - r_[x[1:], 0] + (x + T + 1) ** 3 / 242),
    ("Integral equation", 0, T * (T - 1), lambda x: x + GREEN @ (x + T + 1) ** 3 / 22),
    ("Broyden tridiagonal", 0, full(10, -1), lambda x: (3 - 2 * x) * x - r_[0, x[:9]] - 2 * r_[x[1:], 0] + 1),
    ("Broyden banded", 0, full(10, -1), lambda x: x * (2 + 5 * x ** 2) + 1 - BAND @ (x * (1 + x))),
    ("Linear, full rank", 5, [1] * 5, lambda x: r_[x, [0] * 5] - .2 * x.sum() - 1),
    ("Linear, rank 1", 15 / 7, [1] * 5, lambda x: I * (I[:5] @ x) - 1),
    ("Linear, zero columns", 62 / 17, [1] * 5, lambda x: r_[0:9, 0] * (I[1:4] @ x[1:4]) - 1),
    ("Chebyquad", 3.51687e-3, I[:8] / 9, chebyquad),
]

np.seterr(all="ignore")
for method in ("trf", "lm"):
    solved = claimed = 0
    for name, minimum, guess, errors in PROBLEMS:
        for multiple in (1, 10, 100):
            x0 = multiple * array(guess, float) if multiple == 1 or any(guess) else full(len(guess), float(multiple))
            try:
                result = least_squares(errors, x0, method=method)
                chi2, success = 2 * result.cost, result.success
            except ValueError:
                chi2, success = np.nan, False
            if chi2 <= minimum * (1 + 1e-3) + 1e-10:
                solved += 1
            else:
                claimed += success
                print(f"  {name} from {multiple} x0: chi2 {chi2:.6g}, success {success}")
    print(f"{method}: {solved} of {3 * len(PROBLEMS)} solved; {claimed} misses are called a success")
