"""The lessons' functions, on data that the lessons do not show."""

import numpy as np
import pytest

from ctrl_ransac_nb import selective_test
from ctrl_ransac_nb.clusters import k_means
from ctrl_ransac_nb.line import line_through
from ctrl_ransac_nb.polyhedra import (
    forward_stepwise,
    lasso_polyhedron,
    lasso_signs,
    polyhedron_region,
)
from ctrl_ransac_nb.tracing import traced_region


def test_k_means_treats_integers_as_numbers():
    for Y in np.random.default_rng(0).integers(5, size=(20, 15, 2)):
        assert np.array_equal(k_means(Y, [0, 1]), k_means(Y.astype(float), [0, 1]))


DEPENDENT = {
    "a copy": lambda X: np.c_[X, X[:, 0]],
    "a copy in other units": lambda X: np.c_[-3 * X[:, 1], X],
    "a sum": lambda X: np.c_[X, X[:, 0] + X[:, 1]],
    "an average": lambda X: np.c_[X[:, :2].mean(axis=1), X],
    "zeros": lambda X: np.c_[np.zeros(12), X],
    "ones and all dummies": lambda X: np.c_[np.ones(12), np.repeat(np.eye(3), 4, axis=0), X[:, 0]],
    "more columns than rows": lambda X: np.cos(X @ np.arange(80).reshape(4, 20)),
}


def problems(kind):
    for seed in range(15):
        rng = np.random.default_rng(seed)
        X = DEPENDENT[kind](rng.normal(size=(12, 4)))
        yield X, X[:, :3].sum(axis=1) + rng.normal(size=12), rng.normal(size=12)


@pytest.mark.parametrize("kind", DEPENDENT)
def test_the_lasso_is_solved_with_dependent_columns(kind):
    for X, y, eta in problems(kind):
        signs = lasso_signs(X, y, 0.5)
        chosen, own = X[:, signs != 0], signs[signs != 0]
        beta = np.linalg.solve(chosen.T @ chosen, chosen.T @ y - 0.5 * own)
        assert (np.sign(beta) == own).all() and abs(X.T @ (y - chosen @ beta)).max() < 0.5 + 1e-9
        try:
            A, c = lasso_polyhedron(X, signs, 0.5)
        except ValueError as error:
            assert "many solutions" in str(error) and kind in (
                "a copy",
                "an average",
                "a sum",
                "ones and all dummies",
            )
            continue
        region = polyhedron_region(A, c, line := line_through(y, eta))
        for z in line.observed + np.linspace(-5, 5, 12):
            assert (z in region) == np.array_equal(lasso_signs(X, line.at(z), 0.5), signs)


@pytest.mark.parametrize("kind", DEPENDENT)
def test_stepwise_has_the_right_region_with_dependent_columns(kind):
    for X, y, eta in problems(kind):
        path, A = forward_stepwise(X, y, 4)
        assert np.linalg.matrix_rank(X[:, path]) == 4
        region = polyhedron_region(A, np.zeros(len(A)), line := line_through(y, eta))
        for z in line.observed + np.linspace(-5, 5, 12):
            there, rows = forward_stepwise(X, line.at(z), 4)
            assert (z in region) == (there == path and np.allclose(rows, A))


def test_stepwise_says_when_no_column_is_left():
    X, y, _ = next(problems("a sum"))
    with pytest.raises(ValueError, match="only 4 independent columns"):
        forward_stepwise(X, y, 5)


def shrunk(y, unit):
    return [max(value - unit, 0 * value) for value in y]


@pytest.mark.parametrize("unit", [1e-9, 1e-6, 1, 1e6])
@pytest.mark.parametrize(
    "select",
    [
        lambda y, unit: [bool(value) for value in shrunk(y, unit)],
        lambda y, unit: [value == 0 for value in shrunk(y, unit)],
        lambda y, unit: [value != max(y) for value in y],
        lambda y, unit: [y[0] >= y[1], y[2] <= unit],
        lambda y, unit: np.argmax((y - y.mean()) * (y - y.mean())),
    ],
)
def test_moving_numbers_note_every_question_in_any_units(select, unit):
    y, eta = unit * np.array([2.1, 0.4, -0.9, 1.3]), np.array([1, -0.2, 0.3, 0])
    plain = traced_region(lambda y: select(y, unit), line_through(y, eta, unit**2))
    fast = selective_test(lambda y: select(y, unit), y, eta, sigma=unit).region
    ends = [np.clip(np.ravel(region) / unit, -9, 9) for region in (plain, fast)]
    np.testing.assert_allclose(*(each[abs(each) < 9] for each in ends), atol=1e-7)
    assert (abs(ends[0]) < 9).any()
