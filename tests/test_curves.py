"""Programs that are no polynomials: against reruns, and against edges that have a closed form."""

import math
import pickle

import numpy as np
import pytest
from scipy import stats

from ctrl_ransac_nb import selective_test
from ctrl_ransac_nb.engine.trace.answers import comparable
from programs import NATURAL, N, filled_in_place


@pytest.mark.parametrize("on_circle", [False, True])
@pytest.mark.parametrize("select", NATURAL, ids=lambda select: select.__name__)
def test_natural_code_agrees_with_reruns(select, on_circle):
    rng = np.random.default_rng(NATURAL.index(select))
    y, eta = rng.normal(size=(2, N))
    eta /= np.linalg.norm(eta)
    noise = {"sigma": "unknown", "model": eta} if on_circle else {"sigma": 1}
    test = selective_test(select, y, eta, **noise)
    rest, reach = y - eta * test.statistic, np.linalg.norm(y) if on_circle else 12

    def same_at(z):
        shrink = np.sqrt((y @ y - z**2) / (rest @ rest)) if on_circle else 1
        return comparable(select(z * eta + shrink * rest)) == comparable(test.answer)

    assert test.exact
    for z in rng.uniform(-reach, reach, 60):
        assert (z in test.region) == same_at(z)
    for edge in np.ravel(test.region):
        assert abs(edge) > reach - 1e-6 or same_at(edge - 1e-8) != same_at(edge + 1e-8)


@pytest.mark.parametrize(
    "select, edges",
    [
        (lambda x: np.exp(x) > 2, [np.log(2)]),
        (lambda x: np.log(x) > -3, [np.exp(-3)]),  # NaN below 0
        (lambda x: 1 / x > 0.5, [0, 2]),
        (lambda x: 1 / (x - 3) < 1e4, [3, 3 + 1e-4]),
        (lambda x: x**5 - 5 * x**3 + 4 * x <= 0, [-2, -1, 0, 1, 2]),
        (lambda x: x + np.sqrt(x * x + 1) > 2, [0.75]),
        (lambda x: np.sqrt(x * x) + x / 2 > 1, [-2, 2 / 3]),
        (lambda x: np.sin(x / 3) > 0.25, 3 * np.arcsin(0.25) * np.array([1, -1]) + [0, 3 * np.pi]),
        (lambda x: 1 + 1e-8 / ((x - 3) ** 2 + 1e-12) < 2, 3 + np.sqrt(1e-8 - 1e-12) * np.r_[-1, 1]),
        (lambda x: np.exp(-9 * (x - 3) ** 2) < 0.999, 3 + np.sqrt(-np.log(0.999)) / np.r_[-3, 3]),
    ],
)
@pytest.mark.parametrize("scale, offset", [(1, 0), (1e-9, 0), (1e9, 0), (1, 1e4)])
def test_edges_are_right_to_ten_digits(select, edges, scale, offset):
    test = selective_test(
        lambda y: select((y[0] - offset) / scale),
        [1.2 * scale + offset],
        [1],
        sigma=scale,
        null=offset,
    )
    found = (np.ravel(test.region) - offset) / scale
    np.testing.assert_allclose(found[abs(found - 1) < 9], edges, rtol=0, atol=1e-10)


def test_curves_give_the_p_value_of_the_same_rule_in_polynomials():
    y, eta = np.random.default_rng(0).normal(size=(2, 30))
    as_written = selective_test(lambda y: abs(y) / y.std() > 1.5, y, eta, sigma=1)
    by_hand = selective_test(lambda y: y**2 > 2.25 * y.var(), y, eta, sigma=1)
    assert as_written.p_value == pytest.approx(by_hand.p_value, rel=1e-9)
    assert np.allclose(as_written.confidence_interval(), by_hand.confidence_interval(), rtol=1e-8)


def test_null_p_values_are_uniform_after_the_best_t_statistic():
    def select(y):
        return np.argmax(y.mean(axis=1) / y.std(axis=1))

    tests = (
        selective_test(select, y, lambda best: np.outer(np.arange(4) == best, [0.2] * 5), sigma=1)
        for y in np.random.default_rng(0).normal(size=(200, 4, 5))
    )
    assert stats.kstest([test.p_value for test in tests], "uniform").pvalue > 0.001


def test_a_test_that_needed_stand_ins_can_be_pickled():
    y, eta = np.random.default_rng(0).normal(size=(2, N))
    test = selective_test(filled_in_place, y, eta, sigma=1, tails="equal")
    copy = pickle.loads(pickle.dumps(test))
    assert np.allclose(copy.confidence_interval(), test.confidence_interval())


@pytest.mark.parametrize("count", [1, 2, 3, 4])
def test_hypot_takes_any_number_of_sides(count):
    y = np.array([3.0, 0.5, 1.0, -0.5])
    test = selective_test(lambda y: math.hypot(*y[:count]) > 2, y, np.eye(4)[0], sigma=1)
    edge = np.sqrt(4 - np.sum(y[1:count] ** 2))
    assert np.allclose(np.clip(test.region, -9, 9), [[-9, -edge], [edge, 9]])
