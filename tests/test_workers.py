"""A selection that works in threads is traced, and one that uses processes is refused."""

import math
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from joblib import Parallel, delayed
from joblib.externals.loky import get_reusable_executor

from ctrl_ransac_nb import selective_test

Y = np.random.default_rng(0).normal(size=(12, 3))


def region_of(select):
    test = selective_test(select, Y, np.eye(36)[0].reshape(Y.shape), sigma=1)
    return np.clip(test.region, -10, 10)


def in_threads(score):
    def select(y):
        with ThreadPoolExecutor(4) as pool:
            return list(pool.map(score, y))

    return select


@pytest.mark.parametrize(
    "score",
    [
        lambda row: row.argmax(),
        lambda row: row[0] / (1 + row[1] ** 2) > 0.05,
        lambda row: math.sqrt(1 + row[0] ** 2) > 1.2,
        lambda row: np.allclose(np.array([row[0], row[1]]), 0, atol=1),
    ],
)
def test_threads_give_the_region_of_a_loop(score):
    assert np.allclose(region_of(in_threads(score)), region_of(lambda y: list(map(score, y))))


def test_no_comparison_is_lost_between_threads():
    limits = np.linspace(1, 2, 3000)
    before = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    try:
        region = region_of(in_threads(lambda row: [(row[0] < limits * k).all() for k in (3, 4)]))
    finally:
        sys.setswitchinterval(before)
    assert np.allclose(region, [[-10, 3]])


def test_a_refusal_in_a_thread_quotes_its_line():
    with pytest.raises(ValueError, match=r"(?s)np.floor cannot be traced.*np.floor\(row\)"):
        region_of(in_threads(lambda row: np.floor(row).argmax()))


def test_processes_are_refused():
    try:
        with pytest.raises(ValueError, match="another process"):
            region_of(lambda y: Parallel(2)(delayed(np.argmax)(row) for row in y))
    finally:
        get_reusable_executor(reuse=True).shutdown()
