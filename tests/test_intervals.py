"""An interval inverts the test beside it, for every kind of noise and of tail."""

from functools import partial

import numpy as np
import pytest
from scipy import stats

from ctrl_ransac_nb import ctrl_ransac, selective_test
from ctrl_ransac_nb.engine.laws.exploration import OneRegionEach, Windows
from ctrl_ransac_nb.engine.laws.law import Law
from ctrl_ransac_nb.engine.laws.survey import Survey
from ctrl_ransac_nb.intervals import Intervals
from ctrl_ransac_nb.statistic import contrast

TAILS = ["absolute", "equal", "greater", "less"]
UNKNOWN = {"sigma": "unknown", "residual_threshold": 3.0}
NOISES = [{}, {"sigma": 1.0}, {"sigma": 1.0, "carve": 0.2}, UNKNOWN]


def table(seed, n=30):
    rng = np.random.default_rng(seed)
    return rng.normal(size=n), rng.normal(size=n) + np.r_[4, -4, 6, np.zeros(n - 3)]


@pytest.mark.parametrize("tails", TAILS)
@pytest.mark.parametrize("noise", NOISES)
def test_a_row_is_confirmed_just_when_its_interval_leaves_out_0(noise, tails):
    for seed in range(8):
        result = ctrl_ransac(*table(seed), tails=tails, max_trials=15, **noise)
        low, high = result.confidence_intervals().T
        assert ((result.p_values <= 0.05) == ((low > 0) | (high < 0))).all()
        if tails == "absolute":
            assert ((low < result.statistics) & (result.statistics < high)).all()


@pytest.mark.parametrize("tails", TAILS)
def test_so_is_the_largest_of_four(tails):
    for y in np.random.default_rng(0).normal(size=(30, 4)) + [2.5, 0, 0, 0]:
        test = selective_test(np.argmax, y, lambda top: np.eye(4)[top], sigma=1, tails=tails)
        low, high = test.confidence_interval()
        assert (test.p_value > 0.05) == (low < 0 < high)


@pytest.mark.parametrize("n", [30, 400])  # the longer table is screened
def test_with_sigma_unknown_each_end_is_where_the_moved_data_give_p_of_5_percent(n):
    """To test a mean on its own circle, we rerun RANSAC at many angles of that circle."""
    x, y = table(1, n)
    result = ctrl_ransac(x, y, sigma="unknown", residual_threshold=3.5, max_trials=15)
    X, kept, row = np.c_[np.ones(n), x], result.inlier_mask, result.anomalies[0]
    solvers = np.linalg.pinv(X[result.subsets])
    eta = contrast(X, kept, row)
    u = eta / np.linalg.norm(eta)
    e = (y - X @ np.linalg.lstsq(X[kept], y[kept])[0]) * kept
    df, scatter = kept.sum() - 2, np.linalg.norm(e)

    def same_inliers(moved):
        fits = (solvers @ moved[result.subsets][..., None])[..., 0]
        inliers = abs(moved - fits @ X.T) <= 3.5
        return (inliers[inliers.sum(axis=1).argmax()] == kept).all()

    ends = result.confidence_intervals()[0]
    assert np.isfinite(ends).all()
    t = np.linspace(-12, 12, 12_001)
    angles = np.arctan(t / np.sqrt(df))
    for mean in ends:
        along = (eta @ y - mean) / np.linalg.norm(eta)
        moves = np.outer(np.sin(angles), u) + np.outer(np.cos(angles), e / scatter)
        data = y - along * u - e + np.hypot(along, scatter) * moves
        mass = stats.t.pdf(t, df) * list(map(same_inliers, data))
        as_far = abs(t) >= abs(along) / scatter * np.sqrt(df)
        assert np.isclose(mass[as_far].sum() / mass.sum(), 0.05, atol=0.001)


def p_on_a_grid(region, means):
    """The absolute p-value of a statistic of 0 for each mean, from SciPy's normal law."""

    def mass(start, stop):
        total = 0
        for low, high in region:
            low, high = np.clip([start, stop], low, high) - means
            total += np.where(
                low > 0,
                stats.norm.sf(low) - stats.norm.sf(high),
                stats.norm.cdf(high) - stats.norm.cdf(low),
            )
        return total

    rest = mass(np.minimum(0, 2 * means), np.maximum(0, 2 * means))
    return 1 - rest / mass(means - np.inf, means + np.inf)


def test_no_accepted_mean_is_missed_beyond_a_hole():
    rng = np.random.default_rng(0)
    means = np.linspace(-25, 25, 20_001)
    n_holes = 0
    for _ in range(200):
        others = np.sort(rng.normal(scale=6, size=6)).reshape(3, 2)
        region = Intervals([*others, (-0.3 - rng.exponential(), rng.exponential(0.05))])
        found = Windows(partial(lambda own, low, high: own & Intervals([(low, high)]), region))
        # The null is the statistic itself, so no hole cuts the interval short.
        survey = Survey(Law(), OneRegionEach([found]), np.zeros(1))
        ends = survey.intervals("absolute", 0.95)[0].clip(-25, 25)
        accepted = means[p_on_a_grid(region, means) > 0.05]
        assert ends[0] <= accepted[0] and accepted[-1] <= ends[1]
        assert np.allclose(ends, accepted[[0, -1]], atol=0.005)
        n_holes += np.diff(accepted).max() > 0.01
    assert n_holes >= 5


def test_an_interval_stops_at_a_hole_that_holds_the_null():
    region = Intervals([(-np.inf, -2), (2, 2.51)])

    def test_of(null):
        return selective_test(
            lambda y: y[0] < -2 or 2 < y[0] < 2.51, [2.5], [1], sigma=1, null=null
        )

    spanning, stopped = test_of(2.4), test_of(1.5)
    assert np.allclose(spanning.region, region)
    assert spanning.confidence_interval()[0] < 0.25
    assert stopped.p_value < 0.05 and 1.5 < stopped.confidence_interval()[0] < 2.5
