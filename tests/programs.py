"""Selections that were written with no thought of the tracer. Each takes 24 values."""

import math
from math import log

import numpy as np
from scipy import special

N = 24
RNG = np.random.default_rng(32)
X = RNG.normal(size=(N, 4))
HAT = X @ np.linalg.pinv(X)
TEMPLATE = np.array([0.0, 1, 2, 1, 0])


def residual(y, columns):
    return y - X[:, columns] @ np.linalg.lstsq(X[:, columns], y)[0]


# Ratios


def z_scores(y):
    return np.flatnonzero(abs((y - y.mean()) / y.std(ddof=1)) > 1.8)


def robust_z_scores(y):
    gaps = abs(y - np.median(y))
    return np.flatnonzero(0.6745 * gaps / np.median(gaps) > 2)


def studentised(y):
    r, h = y - HAT @ y, np.diag(HAT)
    others = (r @ r - r**2 / (1 - h)) / (N - 5)
    return np.argmax(abs(r) / np.sqrt(others * (1 - h)))


def best_t_statistic(y):
    groups = y.reshape(4, 6)
    return np.argmax(groups.mean(axis=1) / groups.std(axis=1, ddof=1) * np.sqrt(6))


def welch_cut(y):
    def t(a, b):
        return abs(a.mean() - b.mean()) / np.sqrt(a.var(ddof=1) / len(a) + b.var(ddof=1) / len(b))

    return max(range(4, N - 3, 2), key=lambda k: t(y[:k], y[k:]))


def correlation_screen(y):
    return np.argsort([abs(np.corrcoef(column, y)[0, 1]) for column in X.T])[-2:]


def partial_f(y):
    full = residual(y, [0, 1, 2, 3])
    drops = [residual(y, np.delete(range(4), j)) for j in range(4)]
    return [(r @ r - full @ full) / (full @ full / (N - 4)) > 1 for r in drops]


def growth(y):  # its denominators pass through 0
    return np.argmax(y[1:6] / y[:5])


def scaled_to_one(y):
    share = (y - y.min()) / np.ptp(y)
    return share > 0.8, share >= 1


def skewed(y):
    z = (y - y.mean()) / y.std()
    return np.mean(z**3) > 0


# Roots beside sums


def clipping(y):
    keep = np.ones(N, bool)
    for _ in range(3):
        keep = (y < y[keep].mean() + 1.7 * y[keep].std()) & (y > y[keep].mean() - 2 * y[keep].std())
    return keep


def upper_bounds(y):
    arms = y.reshape(3, 8)
    return np.argmax([arm.mean() + 2 * math.sqrt(arm.var() / 8) for arm in arms])


def medoid(y):
    points = y.reshape(12, 2)
    return np.linalg.norm(points[:, None] - points, axis=-1).sum(axis=1).argmin()


def medoid_on_a_line(y):  # each root has a corner
    return np.sqrt((y[:5, None] - y[:5]) ** 2).sum(axis=1).argmin()


def loneliest(y):  # each point's distance from itself is the root of a rounding error
    points = y.reshape(8, 3)
    squares = (points**2).sum(axis=1)
    gaps = np.sqrt(np.maximum(squares[:, None] + squares - 2 * points @ points.T, 0))
    return np.argmax(np.sort(gaps)[:, 1:3].sum(axis=1))


def group_lasso(y):
    pulls = (X.T @ y).reshape(2, 2) / 5
    sizes = np.linalg.norm(pulls, axis=1, keepdims=True)
    return (np.maximum(0, 1 - 0.8 / sizes) * pulls) != 0


# Rising functions


def bic(y):
    models = [[0], [1], [0, 1], [0, 2], [1, 2, 3], [0, 1, 2, 3]]
    return min(models, key=lambda m: N * log(np.sum(residual(y, m) ** 2) / N) + len(m) * log(N))


def variance_cut(y):
    return np.argmin(
        [k * np.log(y[:k].var()) + (N - k) * np.log(y[k:].var()) for k in range(4, 21, 4)]
    )


def softmax(y):
    weights = np.exp(y - y.max())
    return np.flatnonzero(weights / weights.sum() > 0.08)


def network(y):
    return 1 / (1 + np.exp(-np.tanh(X.T @ y / 3) @ X[:4])) > 0.6


def small_p_values(y):
    return np.flatnonzero(2 * special.ndtr(-abs(y)) < 0.2)


def least_density(y):
    return np.exp(-((y[:8, None] - y[:8]) ** 2) / 2).mean(axis=1).argmin()


def logs_of_a_list(y):
    return np.argmax(np.log([group @ group for group in y.reshape(4, 6)]))


# Arrays that the code makes


def k_means(y):
    points = np.asarray(y, dtype=float).reshape(12, 2)
    centres = np.array([points[0], points[-1]])
    while True:
        labels = np.array([np.linalg.norm(points - c, axis=1) for c in centres]).argmin(axis=0)
        moved = np.array([points[labels == k].mean(axis=0) for k in (0, 1)])
        if np.allclose(moved, centres):
            return labels
        centres = moved


def loose_numbers(y):
    sums = np.r_[0, np.cumsum(y[:3])]
    slope = np.linalg.lstsq(X[:4, :1], sums)[0][0]
    return np.isclose([slope, y[5]], [y[6], 0], atol=0.7)


def power_iteration(y):
    table, vector = y.reshape(8, 3) + [2, 1, 0], np.ones(3)
    for _ in range(50):
        old, vector = vector, table.T @ (table @ vector)
        vector = vector / np.linalg.norm(vector)
        if np.linalg.norm(vector - old) < 1e-6:
            break
    return np.argmax(abs(table @ vector))


def segments(y):
    cost, before = np.full(N + 1, np.inf), [0] * (N + 1)
    cost[0] = 0
    for end in range(4, N + 1, 4):
        for start in range(0, end, 4):
            total = cost[start] + ((y[start:end] - y[start:end].mean()) ** 2).sum() + 1
            if total < cost[end]:
                cost[end], before[end] = total, start
    return before[N], before[before[N]]


def segments_by_likelihood(y):
    cost, before = np.zeros_like(y, shape=5), np.zeros(5, int)
    for end in range(1, 5):
        own = [6 * (end - k) * np.log(np.var(y[6 * k : 6 * end])) for k in range(end)]
        totals = cost[:end] + own + 2
        before[end], cost[end] = totals.argmin(), totals.min()
    return before[-1]


def warping(y):
    table = np.ones((7, 6)) * np.inf
    table[0, 0] = 0
    for i in range(1, 7):
        row = table[i]
        for j in range(1, 6):
            row[j] = (y[i] - TEMPLATE[j - 1]) ** 2 + min(row[j - 1], *table[i - 1, j - 1 : j + 1])
    return np.argmin(table[1:, -1])


def viterbi(y):
    scores = np.zeros((8, 2))
    for t in range(1, 8):
        stay_or_switch = scores[t - 1][:, None] - 1.5 * (1 - np.eye(2))
        scores[t] += stay_or_switch.max(axis=0) - (y[t] - np.array([0, 1.0])) ** 2 / 2
    return scores.argmax(axis=1)


def plain_floats(y):
    def score(column):
        size = float(abs(column @ y)) / float(y.std(dtype=float))
        return size if isinstance(size, float) else -math.inf

    return np.argmax(np.array([score(column) for column in X.T], dtype=float))


def nearest_pair(y):
    gaps = 1e9 * np.eye(6)
    for i in range(6):
        for j in range(i):
            gaps[i, j] = gaps[j, i] = math.pow(abs(y[i] - y[j]), 1.5)
    return gaps.argmin()


def table_from_a_list(y):
    best = np.array([0.0] + [np.inf] * 4)
    for end in range(1, 5):
        best[end] = min(best[k] + y[6 * k : 6 * end].var() * (end - k) + 0.2 for k in range(end))
    return np.argmax(np.diff(best))


def winsorised(y):
    middle, before = 0.0, math.inf
    while not math.isclose(middle, before, abs_tol=1e-3):
        middle, before = np.clip(y, middle - 1, middle + 1).mean(), middle
    return abs(y - middle) > 1.5


def filled_in_place(y):
    table = np.zeros((3, 8))
    for row, values in zip(table, y.reshape(3, 8), strict=True):
        row += values - values.mean()
    return abs(table).argmax()


def guarded_ratio(y):
    spreads = y.reshape(4, 6).std(axis=1) * [1, 0, 1, 1]
    ratios = np.zeros(4)
    np.divide(y[:4], spreads, out=ratios, where=spreads > 0)
    return ratios.argsort()


# Functions that have no rule of their own


def with_a_gap(y):
    padded = np.pad(y[:10], 1, "edge")
    padded[3] = np.nan
    return padded > np.nanmean(padded) + np.nanstd(padded)


NATURAL = [
    z_scores, robust_z_scores, studentised, best_t_statistic, welch_cut, correlation_screen,
    partial_f, growth, scaled_to_one, skewed, clipping, upper_bounds, medoid, medoid_on_a_line,
    loneliest, group_lasso, bic, variance_cut, softmax, network, small_p_values, least_density,
    logs_of_a_list,
    k_means, loose_numbers, power_iteration, segments, segments_by_likelihood, warping, viterbi,
    plain_floats, nearest_pair, table_from_a_list, winsorised, filled_in_place, guarded_ratio,
    with_a_gap,
]  # fmt: skip
