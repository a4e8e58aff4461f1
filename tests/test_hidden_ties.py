"""Ties in rounded data must stay ties, however the data were stored."""

import numpy as np
import pytest
from scipy import stats

from ctrl_ransac_nb import ctrl_ransac, selective_test
from ctrl_ransac_nb.ransac import prepare_trials, ransac
from ctrl_ransac_nb.statistic import contrast

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
# Each gives the stored values, and the factor by which their units changed.
STORES = {
    "float32": lambda y: (y.astype(np.float32), 1),
    "float32, far from 0": lambda y: ((y + 1000).astype(np.float32), 1),
    "float32, read as float64": lambda y: ((y + 20).astype(np.float32).astype(float), 1),
    "float32, then centred": lambda y: (y.astype(np.float32) - np.float64(0.123), 1),
    "six decimals": lambda y: ((y / 2.54).round(6), 1 / 2.54),
    "four decimals": lambda y: ((y / 2.54).round(4), 1 / 2.54),
    "seven digits": lambda y: (np.char.mod("%.7g", 100 + y / 3).astype(float), 1 / 3),
}


def runner_up(y, sigma=1, **options):
    def weights(group):
        return np.outer(np.arange(8) == group, [0.2] * 5)

    null = np.round(np.mean(y) / sigma / 10) * 10 * sigma  # whatever the store has added
    return selective_test(
        lambda y: np.argsort(y.mean(axis=1))[-2], y, weights, sigma=sigma, null=null, **options
    )


def tied_groups(seed):
    """Eight groups of five, whose two best means are equal."""
    tenths = np.random.default_rng(seed).integers(-15, 16, (8, 5))
    second, first = np.argsort(tenths.sum(axis=1))[-2:]
    tenths[second, 0] += tenths[first].sum() - tenths[second].sum()
    return tenths / 10


@pytest.mark.parametrize("store", STORES)
def test_a_runner_up_that_ties_with_the_winner_gains_nothing_by_it(store):
    for seed in range(10):
        with pytest.warns(UserWarning, match="tie"):
            test = runner_up(*STORES[store](tied_groups(seed)), tails="greater")
        assert test.p_value >= test.naive_p_value
        assert np.isinf(runner_up(*STORES[store](tied_groups(seed))).confidence_interval()).any()


def test_the_grid_and_the_circle_see_those_ties_too():
    y = tied_groups(0).astype(np.float32)
    assert np.isclose(runner_up(y, method="grid").p_value, runner_up(y).p_value, rtol=1e-5)
    groups = np.repeat(np.eye(8), 5, axis=0)
    test = selective_test(
        lambda y: np.argsort(y @ groups)[-2],
        y.ravel(),
        lambda group: groups[:, group],
        sigma="unknown",
        model=groups,
    )
    assert test.p_value >= test.naive_p_value > 0.01


@pytest.mark.parametrize("decimals, gap", [(None, 1e-7), (6, 1e-3), (1, 0.1)])
def test_a_gap_that_the_digits_can_show_is_no_tie(decimals, gap):
    y = np.array([np.e, np.e + gap, 1 / 3, -np.pi])
    y = y if decimals is None else y.round(decimals)
    test = selective_test(lambda y: np.argsort(y)[-2], y, np.eye(4)[0], sigma=1, tails="greater")
    assert 0 < test.p_value < gap


def test_the_end_of_the_circle_is_no_tie():
    y = (1e4 + np.random.default_rng(0).normal(size=6)).astype(np.float32)
    test = selective_test(lambda y: y.sum() > 0, y, np.ones(6), sigma="unknown", model=np.ones(6))
    assert test.p_value < 1e-15


@pytest.mark.parametrize("sigma", [1, "unknown"])
@pytest.mark.parametrize("store", STORES)
def test_ransac_gives_no_tiny_p_value_for_a_residual_on_the_threshold(store, sigma):
    x = np.arange(20) % 2
    for seed in range(25):
        y, unit = STORES[store](np.random.default_rng(seed).normal(size=20).round(1))
        result = ctrl_ransac(
            x,
            y,
            sigma=unit if sigma == 1 else sigma,
            residual_threshold=1.2 * unit,
            subsets=np.arange(20).reshape(10, 2),
            tails="equal",
        )
        assert (result.p_values > 1e-3 * result.naive_p_values).all()


SIGMAS = np.tile([1.9, 2.1], 15)  # with uneven noise, a residual on the threshold moves


def whole_numbers(seed, error=0):
    rng = np.random.default_rng(seed)
    x = rng.integers(5, size=30)
    y = (x + SIGMAS * rng.normal(size=30)).round() + error * (np.arange(30) == 0)
    return x, y, ctrl_ransac(x, y, sigma=SIGMAS, residual_threshold=4, max_trials=20, min_samples=2)


def is_tied(result):
    return any("edge of their region" in note for note in result.notes)


def test_ties_in_whole_numbers_confirm_few_sound_rows_and_some_gross_errors():
    sound = [result for _, _, result in map(whole_numbers, range(600)) if is_tied(result)]
    p_values = np.concatenate([result.p_values for result in sound])
    assert len(p_values) > 100
    assert stats.binomtest(np.sum(p_values < 0.05), len(p_values), 0.05, "greater").pvalue > 0.01
    wrong = [whole_numbers(seed, error=20)[2] for seed in range(100)]
    endless = [each for each in wrong if np.isinf(each.confidence_intervals()[0]).any()]
    assert any(0 in each.confirmed for each in endless)


def test_ransac_and_the_tracer_treat_a_tie_alike():
    compared = 0
    for x, y, result in (whole_numbers(seed, error=20) for seed in range(30)):
        if not is_tied(result):
            continue
        X = np.c_[np.ones(30), x]
        trials = prepare_trials(X, result.subsets)

        def select(y, trials=trials):
            inliers = abs(trials.residuals(y)) <= 4 + 1e-11
            return inliers[np.argmax(inliers.sum(axis=1))]

        assert (select(y) == ransac(trials, y, 4)).all()
        test = selective_test(select, y, contrast(X, result.inlier_mask, 0), sigma=SIGMAS)
        assert np.isclose(test.log_p_value, result.log_p_values[0], rtol=1e-5, atol=1e-9)
        assert np.allclose(test.confidence_interval(), result.confidence_intervals()[0], rtol=1e-5)
        compared += 1
    assert compared >= 3
