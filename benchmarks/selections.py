"""selective_test on four programs as users write them, against one plain run of each."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from timing import Row, seconds

from ctrl_ransac_nb import selective_test

RNG = np.random.default_rng(0)
COLUMNS = RNG.normal(size=(10, 50))
COLUMNS /= np.linalg.norm(COLUMNS, axis=1, keepdims=True)


def lasso(y: Any) -> Any:
    """Coordinate descent, one number at a time."""
    coef, left, change = np.zeros_like(y, shape=len(COLUMNS)), y.copy(), 1.0
    while change > 1e-8:
        before = coef.copy()
        for j, column in enumerate(COLUMNS):
            free = column @ left + coef[j]
            coef[j] = np.sign(free) * max(abs(free) - 1.5, 0)
            left -= column * (coef[j] - before[j])
        change = abs(coef - before).max()
    return np.flatnonzero(coef)


def cuts(y: Any) -> list[int]:
    """Binary segmentation, with two means for each place."""
    n = len(y)
    gains = [abs(y[:k].mean() - y[k:].mean()) * (k * (n - k) / n) ** 0.5 for k in range(1, n)]
    if n < 2 or gains[best := int(np.argmax(gains))] < 3:
        return []
    return [*cuts(y[: best + 1]), best + 1, *(best + 1 + k for k in cuts(y[best + 1 :]))]


def merged(points: Any) -> Any:
    """Average linkage down to two clusters: which points are with the first."""
    gaps = np.square(points[None] - points[:, None]).sum(axis=-1) + np.diag(np.full(30, np.inf))
    members = np.eye(30, dtype=bool)
    for _ in range(28):
        stays, goes = sorted(divmod(int(gaps.argmin()), 30))
        counts = members[[stays, goes]].sum(axis=1)
        mixed = (gaps[stays] * counts[0] + gaps[goes] * counts[1]) / counts.sum()
        gaps[stays], gaps[:, stays], gaps[goes], gaps[:, goes] = mixed, mixed, np.inf, np.inf
        members[stays] |= members[goes]
    return members[0]


def clipped(y: Any) -> Any:
    """Three rounds of dropping what is two deviations from the mean."""
    kept = np.ones(len(y), bool)
    for _ in range(3):
        kept = abs(y - y[kept].mean()) / y[kept].std() < 2
    return kept


def halves(first: Any) -> Any:
    return np.where(first, 1 / np.sum(first), -1 / np.sum(~first))


Program = tuple[Callable[[Any], Any], Any, Callable[[Any], Any]]
PROGRAMS: dict[str, Program] = {
    "coordinate descent": (
        lasso,
        4 * COLUMNS[0] - 3 * COLUMNS[1] + RNG.normal(size=50),
        lambda chosen: np.linalg.pinv(COLUMNS[chosen].T)[0],
    ),
    "binary segmentation": (
        cuts,
        RNG.normal(size=60) + 1.5 * (np.arange(60) // 20 == 1),
        lambda found: halves(np.arange(60) < found[0]),
    ),
    "average linkage": (
        merged,
        RNG.normal(size=(30, 2)) + np.outer(np.arange(30) < 15, [2.5, 0]),
        lambda first: halves(first)[:, None] * [1, 0],
    ),
    "clipping by z scores": (clipped, RNG.normal(size=60) + 5 * (np.arange(60) < 3), halves),
}


def programs() -> Iterator[Row]:
    for name, (select, y, contrast) in PROGRAMS.items():
        (whole,) = seconds([partial(selective_test, select, y, contrast, sigma=1)], repeats=3)
        (plain,) = seconds([partial(select, y)], repeats=50)
        yield Row("programs", name, 0, whole, "one plain run", plain)
