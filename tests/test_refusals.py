"""What cannot be traced gets an error with the user's line, the cause and the two ways on."""

import statistics

import numpy as np
import pytest
from scipy import linalg, sparse, stats
from sklearn.linear_model import LinearRegression

from ctrl_ransac_nb import selective_test

RNG = np.random.default_rng(26)
X, Y = RNG.normal(size=(8, 3)), np.linspace(0.5, 2, 8)
W = Y[::-1]


def error_of(select):
    with pytest.raises(ValueError) as caught:
        selective_test(select, Y, np.eye(8)[0], sigma=1)
    return str(caught.value)


@pytest.mark.parametrize(
    "select, words",
    [
        (lambda y: statistics.mean(y) > 1, "statistics's mean"),
        (lambda y: linalg.lstsq(X, y)[0].argmax(), "scipy"),
        (lambda y: np.floor(y).argmax(), "np.floor cannot be traced"),
        (lambda y: (y // 1).argmax(), "np.floor_divide cannot be traced"),
        (lambda y: np.float32(y[0]) > 1, "into a plain float"),
        (lambda y: round(y[0]), "round"),
        (lambda y: y.astype(np.float32).argmax(), "float32"),
        (lambda y: stats.norm.sf(y).argmax(), "scipy's sf, which needs plain floats"),
        (lambda y: LinearRegression().fit(X, y).coef_.argmax(), "sklearn's"),
        (lambda y: np.linalg.lstsq(y[:, None], X[:, 0])[0] > 0, "np.linalg.lstsq with a matrix"),
        (lambda y: np.linalg.inv(np.diag(y))[0, 0] > 0, "np.linalg.inv cannot be traced"),
        (lambda y: abs(np.fft.fft(y)).argmax(), "np.fft.fft cannot be traced"),
        (lambda y: np.putmask(y, y > 1, 0) or y.argmax(), "np.putmask cannot be traced"),
        (lambda y: np.atleast_3d(y).argmax(), "np.atleast_3d cannot be traced"),
        (lambda y: np.nan_to_num(np.append(y, np.nan)).argmax(), "np.nan_to_num cannot be"),
        (lambda y: np.unique(np.append(y, np.nan)).size, "np.unique of values that hold a NaN"),
        (lambda y: np.sum(y, initial=3) > 0, "np.sum with initial="),
        (lambda y: y.sum(0, int) > 0, "np.sum with dtype="),
        (lambda y: np.mean(y, dtype=np.float32) > 0, "np.mean with dtype="),
        (lambda y: np.add(y, 1, dtype=np.float32) > 0, "np.add with dtype="),
        (lambda y: np.average(y, returned=True)[0] > 0, "np.average with returned="),
        (lambda y: np.quantile(y, 0.5, weights=W, method="inverted_cdf") > 1, "with weights="),
        (lambda y: np.polyfit(W, y, 1, full=True)[0] > 0, "np.polyfit with full="),
        (lambda y: abs(y * 1j + 1).argmax(), "complex128"),
        (lambda y: abs(np.einsum("i,i", np.exp(1j * W), y)) > 1, "complex128"),
        (lambda y: abs(np.linalg.lstsq(X + 1j, y)[0]).argmax(), "complex128"),
        (lambda y: np.average(y, weights=np.ma.masked_less(W, 1)) > 1, "MaskedArray"),
        (lambda y: (y + np.ma.masked_less(W, 1)).argmin(), "MaskedArray"),
        (lambda y: (y @ sparse.csr_array(X)).argmin(), "csr_array"),
    ],
)
def test_the_error_names_the_line_the_cause_and_the_ways_on(select, words):
    said = error_of(select)
    assert words in said.splitlines()[0] and 'method="grid"' in said and 'method="thin"' in said
    assert f"line {select.__code__.co_firstlineno} of test_refusals.py" in said
    assert "(lambda y: " in said


def test_an_argument_of_a_later_numpy_is_refused():
    def select(y):
        if isinstance(y, np.ndarray):
            return np.argsort(-y)
        return y.argsort(backwards=True)

    assert "np.argsort with backwards=" in error_of(select)


def test_the_line_is_found_in_a_helper_and_behind_a_handler():
    def helper(y):
        try:
            return round(y[0])
        except Exception:
            return 1.0

    assert "in helper:\n    return round(y[0])" in error_of(lambda y: helper(y) > 0)


def test_a_failure_of_select_itself_is_not_blamed_on_tracing():
    said = error_of(lambda y: np.flatnonzero(y < 0.6)[0])
    assert "select itself fails" in said and "IndexError" in said and "flatnonzero" in said


def test_a_value_that_is_nowhere_smooth_is_refused():
    said = error_of(lambda y: np.sin(1e12 * y[0]) > -2)
    assert "smooth on no stretch" in said and "np.sin(1e12" in said


def aliased(y):
    total = other_name = X[:, 0].copy()
    total += y
    return other_name > 0


@pytest.mark.parametrize(
    "select, words",
    [
        (aliased, "in aliased:\n    total += y"),
        (lambda y: isinstance(y, np.ndarray) and y[0] > 0.1, "contradicts"),
        (lambda y: y.max(), "moves with y"),
        (lambda y: y[0] > 0 and RNG.random(), "two answers"),
    ],
)
def test_what_only_reruns_can_show(select, words):
    assert words in error_of(select)


def test_the_stand_ins_are_gone_after_an_error():
    real = np
    assert "np.floor" in error_of(lambda y: np.floor(np.array(y, float)).argmax())
    assert np is real
