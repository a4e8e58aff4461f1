"""Wild cells, and columns that are nearly the same, cost no digits that matter."""

from itertools import product
from pathlib import Path

import mpmath
import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

from ctrl_ransac_nb import after_lasso, after_outliers, after_stepwise, certify, ctrl_ransac

RNG = np.random.default_rng(1)
X = np.c_[RNG.normal(size=(60, 3)), np.arange(60) % 10 == 5]
NOISE = RNG.normal(size=60) + 9 * (np.arange(60) == 7)
WEIGHTS = RNG.uniform(0.5, 2, 60)
CELLS = {
    "one cell": [(3, 2)],
    "one column": [(3, 2), (20, 2)],
    "two columns": [(3, 2), (20, 1)],
    "a rare dummy": [(3, 3)],
    "a whole row": [(3, 0), (3, 1), (3, 2)],
}


def with_code(cells, code):
    wild = X.copy()
    wild[tuple(np.transpose(CELLS[cells]))] = code
    return wild


def exact_fit(X, y):
    with mpmath.workdps(120):
        columns = mpmath.matrix(np.c_[np.ones(len(y)), X].tolist())
        fit = mpmath.lu_solve(columns.T * columns, columns.T * mpmath.matrix(y.tolist()))
        return np.array([float(each) for each in fit])


@pytest.mark.parametrize("code", [99999999, 1e12, -1e15, 1e20, 9.97e36])
def test_the_reported_table(code):
    table = pd.read_csv(Path(__file__).with_name("files") / "cases/wild_feature.csv")
    table.loc[3, "c"] = code
    result = ctrl_ransac("y ~ a + b + c", table)
    assert 1 < result.sigma < 1.3 and result.confirmed.tolist() == [7] and not result.notes[1:]
    kept = table[result.inlier_mask]
    fit = exact_fit(kept[["a", "b", "c"]], kept.y)
    assert np.allclose([result.intercept, *result.coef], fit, rtol=1e-8, atol=0)
    assert result.certificate.certified.tolist() == [7]


def answers(X, y):
    results = [
        ctrl_ransac(X, y),
        ctrl_ransac(X, y, weights=WEIGHTS),
        ctrl_ransac(X, y, sigma="unknown", residual_threshold=3, max_trials=20),
    ]
    cook = after_outliers(X, y, rule="cooks", sigma=1)
    robust = [after_outliers(X, y, rule=rule).to_frame() for rule in ("ransac", "cooks")]
    return [
        *(np.r_[each.estimate, each.std_error] for each in robust),
        results[0].sigma,
        *(np.r_[each.anomalies, each.p_values, each.coef] for each in results),
        certify(X, y).p_values,
        np.r_[cook.removed, cook.to_frame().estimate, cook.to_frame().p_value],
    ]


@pytest.mark.parametrize("cells", CELLS)
@pytest.mark.parametrize("slopes", [[1, 2, 3, 4], [1, 0, 0, 0]])
def test_a_wilder_cell_changes_nothing(cells, slopes):
    """The answers tend to a limit as the code grows, and 1e5 is small enough for plain methods."""
    y = X @ slopes + NOISE
    expected = answers(with_code(cells, 1e5), y)
    for code in (1e8, 1e15 if cells == "a whole row" else 1e30):
        for found, mild in zip(answers(with_code(cells, code), y), expected, strict=True):
            assert np.allclose(found, mild, atol=0.02)


def test_cooks_rule_removes_a_wild_row():
    assert (
        3
        in after_outliers(
            with_code("one cell", 1e12), X @ [1, 2, 3, 4] + NOISE, rule="cooks"
        ).removed
    )


@pytest.mark.parametrize("call", [ctrl_ransac, after_lasso, after_stepwise])
def test_a_row_that_leaves_no_digits_is_refused(call):
    with pytest.raises(ValueError, match="x0, x1, x2. That leaves no digits"):
        call(with_code("a whole row", 1e20), NOISE)


def events(span):
    """Each lasts about a minute, and y depends on how long."""
    rng = np.random.default_rng(0)
    start, length = 1.7e9 + rng.integers(span, size=80), rng.integers(40, 80, size=80)
    other = rng.normal(size=80)
    return np.c_[start, start + length, other], length / 5 + other + rng.normal(size=80)


SPANS = [86_400, 3 * 10**7, 10**9]  # a day, a year and thirty years


@pytest.mark.parametrize("span", SPANS)
@pytest.mark.parametrize(
    "call, options", [(after_stepwise, {"steps": 3}), (after_lasso, {"penalty": 1e-9})]
)
@pytest.mark.parametrize("sigma", [None, "unknown"])
def test_a_start_and_an_end_can_both_be_chosen(span, call, options, sigma):
    X, y = events(span)
    fit = call(X, y, sigma=sigma, **options)
    assert len(fit.selected) == 3 and 0.8 < fit.sigma < 1.2
    table = fit.to_frame()
    assert np.allclose(table.estimate, exact_fit(X, y), rtol=1e-5)
    assert (table.p_value[1:] < (1e-6 if sigma else 1e-4)).all()


@pytest.mark.parametrize("span", SPANS)
@pytest.mark.parametrize(
    "call, options",
    [(after_stepwise, {}), (after_stepwise, {"steps": 2}), (after_lasso, {"penalty": 2})],
)
def test_the_regions_of_close_columns_agree_with_reruns(span, call, options):
    X, y = events(span)
    y = y + 3 * (X[:, 0] - X[:, 0].mean()) / span
    fit = call(X, y, sigma=1, **options)
    chosen = sorted(int(name[1:]) for name in fit.selected)
    columns = X[:, chosen] - X[:, chosen].mean(axis=0)
    with mpmath.workdps(60):
        exact = mpmath.matrix(columns.tolist())
        contrast = np.array(((exact.T * exact) ** -1 * exact.T).tolist(), float)[0]
    unit = contrast / np.linalg.norm(contrast)
    z = unit @ y
    edges = z + np.arange(-2000, 2001) / 40
    edges = edges[np.abs(edges) < abs(z) + 6]
    middles = (edges[1:] + edges[:-1]) / 2
    reruns = [chosen_by(call, X, y + (each - z) * unit, **options) for each in middles]
    near, far = np.sort(np.abs([edges[1:], edges[:-1]]), axis=0)
    mass = (norm.sf(near) - norm.sf(far)) * [set(each) == set(chosen) for each in reruns]
    tail = min(mass[middles < z].sum(), mass[middles > z].sum()) / mass.sum()
    assert np.isclose(fit.to_frame().p_value.iloc[1], 2 * tail, rtol=0.15, atol=0)


def chosen_by(call, X, y, steps=None, penalty=None):
    """Both searches by brute force, on orthogonal coordinates."""
    units = X - X.mean(axis=0)
    units /= np.linalg.norm(units, axis=0)
    y = y - y.mean()
    if call is after_lasso:
        return lasso_by_listing(units, y, penalty)

    def squares(columns):
        return np.sum((y @ np.linalg.qr(units[:, columns])[0]) ** 2)

    chosen = []
    while len(chosen) != (steps or 3):
        gains = {j: squares([*chosen, j]) - squares(chosen) for j in {0, 1, 2} - set(chosen)}
        best = max(gains, key=gains.get)
        if steps is None and gains[best] < 2:
            break
        chosen.append(best)
    return chosen


def lasso_by_listing(units, y, penalty):
    """The columns whose signs meet the conditions for a minimum. Twins are never both in."""
    for columns in ([], [0], [1], [2], [0, 2], [1, 2]):
        own = units[:, columns]
        for signs in product([-1, 1], repeat=len(columns)):
            fit = np.linalg.solve(own.T @ own, own.T @ y - penalty * np.array(signs))
            pulls = np.delete(units.T @ (y - own @ fit), columns)
            if (np.sign(fit) == signs).all() and (np.abs(pulls) < penalty).all():
                return columns
    return [0, 1, 2]
