"""selective_test: against reruns, ctrl_ransac and two peers."""

import json
from pathlib import Path

import numpy as np
import pytest
from scipy import stats
from sklearn.linear_model import Lasso

from ctrl_ransac_nb import ctrl_ransac, selective_test
from ctrl_ransac_nb.changes import change_points
from ctrl_ransac_nb.engine.trace.answers import comparable
from ctrl_ransac_nb.polyhedra import lasso_signs
from ctrl_ransac_nb.statistic import contrast

RNG = np.random.default_rng(26)
X = RNG.normal(size=(8, 3))


def greedy(y):
    total, taken = np.zeros(2), []
    while len(taken) < 3 and total.sum() < 2:
        taken.append(max(set(range(8)) - set(taken), key=lambda j: y[j]))
        total += y[taken[-1]]
    return taken


def coordinate_descent(y):
    beta, rest = np.zeros_like(y, shape=3), y.copy()
    for j in [0, 1, 2] * 3:
        rest += X[:, j] * beta[j]
        pull = X[:, j] @ rest
        beta[j] = np.sign(pull) * max(abs(pull) - 1, 0) / (X[:, j] @ X[:, j])
        rest -= X[:, j] * beta[j]
    return np.flatnonzero(beta)


def nearest_pair(y):
    points = y.reshape(4, 2)
    distances = np.linalg.norm(points[:, None] - points, axis=2)
    np.fill_diagonal(distances, np.inf)
    return set(np.unravel_index(distances.argmin(), (4, 4)))


PROGRAMS = [
    greedy,
    coordinate_descent,
    nearest_pair,
    lambda y: abs(y - np.median(y)) > 2 * np.median(abs(y - np.median(y))),
    lambda y: np.abs(y - y.mean()) > 1.2 * y.std(ddof=1),
    lambda y: y > np.percentile(y, [30, 70]).sum(),
    lambda y: sorted(range(8), key=lambda j: y[j] ** 2)[:2],
    lambda y: np.argmin([np.linalg.lstsq(X[:, [j]], y)[1][0] for j in range(3)]),
    lambda y: np.sign(np.linalg.solve(X.T @ X, X.T @ y)),
    lambda y: np.argmin(np.array([np.linalg.norm(y - column) for column in X.T])),
    lambda y: (np.diff(y, prepend=1).argmax(), {int(np.sum(y[y > 0]) > 2)}),
    lambda y: np.asarray(y).argmax(),
    lambda y: np.mean([y[0], y[1]]) > np.median(list(y)),
    lambda y: np.polyval(np.polyfit(X[:, 0], y, 1), X[:, 0]) > y,
    lambda y: np.einsum("i,ij->j", y, X).argsort()[-1] + (np.einsum("i,i", y, y) > 8),
    lambda y: np.convolve(np.append(y, 1), np.ones(3), "valid").argmin(),
    lambda y: set(np.argpartition(y, 2)[:2]),
    lambda y: np.linalg.norm(y, 1) > 2 * np.ptp(y.reshape(2, 4), axis=1).max(),
]
STEPS = [
    lambda v: v - v.mean(),
    abs,
    np.cumsum,
    np.sort,
    lambda v: np.clip(v, -0.5, 1),
    lambda v: np.where(v > v[0], v, -2 * v),
    lambda v: np.maximum(v, v[::-1] / 2),
    lambda v: v - np.median(v),
    lambda v: np.concatenate([np.diff(v), v.min(keepdims=True)]),
    lambda v: X @ (X.T @ v) / 8 + v,
]
ENDS = [np.argmax, lambda v: v > 0.3, lambda v: np.argsort(v**2)[-2:], lambda v: v @ v < 6]


def agrees_with_reruns(select, rng):
    y, eta = rng.normal(size=(2, 8))
    test = selective_test(select, y, eta, sigma=1)
    for z in test.std_error * rng.normal(scale=2.5, size=40):
        moved = y + eta * (z - test.statistic) / (eta @ eta)
        assert (z in test.region) == (comparable(select(moved)) == comparable(test.answer))


@pytest.mark.parametrize("number", range(len(PROGRAMS)))
def test_what_people_write(number):
    agrees_with_reruns(PROGRAMS[number], np.random.default_rng(number))


@pytest.mark.parametrize("number", range(len(PROGRAMS)))
def test_the_circle_agrees_with_reruns(number):
    rng, select = np.random.default_rng(number), PROGRAMS[number]
    y, eta = rng.normal(size=(2, 8))
    test = selective_test(select, y, eta, sigma="unknown", model=np.ones(8), null=0.5)
    model = np.c_[np.ones(8), eta]
    e, u = y - model @ np.linalg.pinv(model) @ y, eta / np.linalg.norm(eta)
    w = (test.statistic - 0.5) / np.linalg.norm(eta)
    radius = np.hypot(w, np.linalg.norm(e))
    for angle in rng.uniform(-np.pi / 2, np.pi / 2, 40):
        moved = (
            y
            + (radius * np.sin(angle) - w) * u
            + (radius * np.cos(angle) / np.linalg.norm(e) - 1) * e
        )
        assert (eta @ moved in test.region) == (
            comparable(select(moved)) == comparable(test.answer)
        )


@pytest.mark.parametrize("seed", range(25))
def test_random_programs(seed):
    rng = np.random.default_rng(seed)
    steps, end, nudge = rng.choice(STEPS, 3), rng.choice(ENDS), rng.normal(size=8) / 10

    def select(v):
        for step in steps:
            v = step(v) + nudge  # so that no two values are equal by construction
        return end(v)

    agrees_with_reruns(select, rng)


@pytest.mark.parametrize("shift, tails", [(0, "absolute"), (4, "equal"), (40, "absolute")])
def test_plain_ransac_equals_ctrl_ransac(shift, tails):
    rng = np.random.default_rng(shift)
    x, cov = rng.normal(size=25), 0.4 ** abs(np.subtract.outer(range(25), range(25)))
    y, design = x + rng.normal(size=25) + shift * (np.arange(25) == 3), np.c_[np.ones(25), x]
    result = ctrl_ransac(x, y, cov=cov, residual_threshold=1.5, max_trials=6, tails=tails)

    def select(y):
        fits = [design @ np.linalg.lstsq(design[rows], y[rows])[0] for rows in result.subsets]
        return max((abs(y - fit) <= 1.5 for fit in fits), key=np.sum)

    for place, row in enumerate(result.anomalies[:2]):
        test = selective_test(
            select, y, contrast(design, result.inlier_mask, row), cov=cov, tails=tails
        )
        assert test.log_p_value == pytest.approx(result.log_p_values[place], abs=1e-8)
    assert np.allclose(test.confidence_interval(), result.confidence_intervals()[place], rtol=1e-6)


def test_null_p_values_are_uniform_with_uneven_noise():
    sigma, rng = np.linspace(0.5, 2, 5), np.random.default_rng(0)
    tests = (
        selective_test(lambda y: abs(y).argmax(), y, lambda top: np.eye(5)[top] - 0.2, sigma=sigma)
        for y in sigma * rng.normal(size=(300, 5))
    )
    assert stats.kstest([test.p_value for test in tests], "uniform").pvalue > 0.001


@pytest.mark.parametrize("scale, offset", [(1e-9, 0), (1e9, 0), (1, 1e7)])
def test_units_and_far_tails(scale, offset):
    y = scale * np.array([0.3, 60, 2.2]) + offset
    test = selective_test(lambda y: y.argmax(), y, [1, 1, -2], sigma=scale)
    plain = selective_test(np.argmax, [0.3, 60, 2.2], [1, 1, -2], sigma=1)
    assert test.log_p_value == pytest.approx(plain.log_p_value, rel=1e-6)
    far = selective_test(np.argmax, [0.3, 60, 2.2], [0, 1, 0], sigma=1)
    assert far.log_p_value == pytest.approx(stats.norm.logsf(60) - stats.norm.logsf(2.2))


def test_a_grid_serves_scikit_learns_lasso():
    y = X @ [1.0, 0, 0] + np.random.default_rng(1).normal(size=8)

    def black_box(y):
        return Lasso(2 / 8, fit_intercept=False, tol=1e-12).fit(X, y).coef_ != 0

    eta = np.linalg.pinv(X[:, black_box(y)])[0]
    exact = selective_test(lambda y: lasso_signs(X, y, 2) != 0, y, eta, sigma=1)
    grid = selective_test(black_box, y, eta, sigma=1, method="grid")
    assert grid.p_value == pytest.approx(exact.p_value, rel=1e-4) and "approximate" in str(grid)
    with pytest.raises(ValueError, match='method="grid"'):
        selective_test(black_box, y, eta, sigma=1)


PEERS = json.loads((Path(__file__).with_name("files") / "peer_p_values.json").read_text())


@pytest.mark.parametrize("case", PEERS["cases"], ids=lambda case: f"{case['peer']} {case['rule']}")
def test_values_from_sicore_and_autosi(case):
    design = np.array(PEERS["X"])
    rules = {
        "lasso": lambda y: lasso_signs(design, y, PEERS["penalty"]) != 0,
        "screening": lambda y: abs(design.T @ y).argmax(),
        "change point": lambda y: change_points(y, 1),
    }
    # Their two-sided p-value doubles the smaller tail.
    test = selective_test(rules[case["rule"]], case["y"], case["contrast"], sigma=1, tails="equal")
    assert test.p_value == pytest.approx(case["p_value"], rel=1e-6)


def test_bad_input_ties_and_a_long_walk():
    y, eta = [1.0, 3, 2], [0, 1, 0]
    for given, options, words in [
        ((y, eta), {}, "exactly one of sigma and cov"),
        ((y, [0, 1]), {"sigma": 1}, "shape"),
        ((y, [0, 0, 0]), {"sigma": 1}, "all zeros"),
        (([1, np.nan, 2], eta), {"sigma": 1}, "NaN"),
        ((y, eta), {"cov": -np.eye(3)}, "positive definite"),
        ((y, eta), {"sigma": 1, "max_steps": 1}, "max_steps"),
    ]:
        with pytest.raises(ValueError, match=words):
            selective_test(np.argsort, *given, **options)
    with pytest.warns(UserWarning, match="tie"):
        tied = selective_test(np.argmin, [3, 3, 5], [1, 0, 0], sigma=1)
    # The whole tail past the tie counts, so what is left is the evidence of the value itself.
    assert np.isclose(tied.p_value, tied.naive_p_value) and tied.confidence_interval()[1] == np.inf
