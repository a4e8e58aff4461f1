"""selective_test and ctrl_ransac under each law: t, chi, F, carved, thinned and one-sided."""

import pickle
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import sparse, stats

from ctrl_ransac_nb import ctrl_ransac, selective_test
from ctrl_ransac_nb.carving import carved_p
from ctrl_ransac_nb.statistic import contrast
from ctrl_ransac_nb.viz.example import course_table

TUTORIAL = pd.read_csv(Path(__file__).with_name("files") / "kmeans_tutorial.csv").to_numpy()


def lloyd(starts):
    """k-means that gives every step's labels, as Chen and Witten condition on them."""

    def select(Y):
        centres, steps = Y[starts], []
        while len(steps) < 2 or (steps[-1] != steps[-2]).any():
            steps.append(np.argmin(((Y[:, None] - centres) ** 2).sum(axis=2), axis=1))
            centres = np.stack([Y[steps[-1] == k].mean(axis=0) for k in range(len(starts))])
        return steps

    return select


def differences(labels, one, other):
    weights = (labels == one) / np.sum(labels == one) - (labels == other) / np.sum(labels == other)
    return np.array([np.outer(weights, feature) for feature in np.eye(2)])


@pytest.mark.parametrize(
    "starts, other, region, p_value",
    [
        ([134, 139, 69], 2, [10.3300561, 10.5987531], 3.1865e-13),
        ([134, 139, 69, 101], 3, [1.5742402, 1.6053012], 0.72299),
    ],
)
def test_the_chi_test_of_kmeans_inference(starts, other, region, p_value):
    """The regions are from the tutorial of Chen and Witten's KmeansInference."""
    stack = differences(lloyd(starts)(TUTORIAL)[-1], 0, other)
    test = selective_test(lloyd(starts), TUTORIAL, stack, sigma=1)
    assert np.allclose(np.linalg.norm(stack[0]) * np.array(test.region), [region], rtol=1e-7)
    assert np.isclose(test.p_value, p_value, rtol=1e-4, atol=0)


def test_one_feature_as_in_cadet():
    """From the tutorial of Chen and Gao's CADET."""
    select = lloyd([134, 139, 69])
    test = selective_test(select, TUTORIAL, lambda steps: differences(steps[-1], 1, 2)[0], sigma=1)
    assert np.isclose(abs(test.statistic), 4.464756) and np.isclose(test.p_value, 8.51e-29, 1e-3, 0)


def test_the_nile_as_in_changepoint_inference():
    """The figure is from Jewell, Fearnhead and Witten's ChangepointInference."""
    flow = course_table("nile").flow.to_numpy(float)
    y = flow / (np.diff(flow).std() / np.sqrt(2))

    def cuts_after_1898(y):
        sums, best, last = (
            np.concatenate([[0], np.cumsum(y - 8)]),
            np.zeros_like(y, shape=101),
            [0],
        )
        for end in range(1, 101):
            costs = best[:end] - (sums[end] - sums[:end]) ** 2 / (end - np.arange(end)) / 2 + 4
            last.append(int(np.argmin(costs)))
            best[end] = costs[last[-1]]
        while end > 28:
            end = last[end]
        return end == 28

    window = np.r_[np.zeros(18), np.ones(10), -np.ones(10), np.zeros(62)] / 10
    test = selective_test(cuts_after_1898, y, window, sigma=1)
    assert test.answer and np.isclose(test.p_value, 3.5730196e-7, rtol=1e-6, atol=0)


def never_unlike(y):
    return (y**2).sum() >= 0


def test_with_no_selection_each_law_is_the_textbooks():
    y, groups = (
        np.random.default_rng(0).normal(size=(3, 4)) + [[0], [1], [2]],
        np.repeat(np.eye(3), 4, axis=0),
    )
    first_less_second, stack = (
        np.outer([1, -1, 0], [0.25] * 4),
        np.repeat(np.eye(3) - 1 / 3, 4, axis=1),
    )
    for tails, name in [("equal", "two-sided"), ("greater", "greater"), ("less", "less")]:
        theirs = stats.ttest_ind(y[0] - 0.3, y[1], alternative=name)
        test = selective_test(
            never_unlike,
            y[:2],
            first_less_second[:2],
            sigma="unknown",
            model=np.ones(8),
            null=0.3,
            tails=tails,
        )
        assert np.allclose([test.p_value, test.naive_p_value], theirs.pvalue)
        assert np.allclose(test.confidence_interval(), np.add(theirs.confidence_interval(), 0.3))
    # The third contrast is a sum of the other two, and must not be counted.
    test = selective_test(never_unlike, y.ravel(), stack, sigma="unknown", model=groups)
    assert np.allclose([test.p_value, test.naive_p_value], stats.f_oneway(*y).pvalue)
    cov, null = 0.5 ** np.abs(np.subtract.outer(range(4), range(4))), np.arange(4) / 3
    test = selective_test(never_unlike, y[0], lambda _: np.eye(4), cov=cov, null=null, carve=0.3)
    assert np.isclose(
        test.p_value, stats.chi2.sf((y[0] - null) @ np.linalg.solve(cov, y[0] - null), 4)
    )


Y = np.array([0.3, 3.1, 2.2, -1])


def own_place(best):
    return np.eye(4)[best]


def test_carving_and_thinning_see_one_noisy_copy():
    copies = []

    def black_box(y):
        copies.append(np.array(y, dtype=float))
        return np.argmax(y)

    thinned = selective_test(
        black_box, Y, own_place, sigma=1, carve=0.2, method="thin", tails="greater"
    )
    (seen,) = copies
    assert np.isclose(0.8 * seen[thinned.answer] + 0.2 * thinned.statistic, Y[thinned.answer])
    assert (
        np.isclose(thinned.p_value, stats.norm.sf(thinned.statistic * 0.2**0.5)) and thinned.exact
    )
    for method in ("trace", "grid"):
        carved = selective_test(
            np.argmax, Y, own_place, sigma=1, carve=0.2, tails="greater", method=method
        )
        assert np.isclose(carved.p_value, carved_p(Y[carved.answer], np.sort(seen)[-2], 0.8), 1e-5)
        assert np.isclose(carved.naive_p_value, thinned.naive_p_value)
    assert (
        selective_test(np.argmax, Y, own_place, sigma=1, carve=0.2, random_state=1).p_value
        != carved.p_value
    )
    assert not selective_test(np.argmax, Y, own_place, sigma=1, df=9, carve=0.2).exact


@pytest.mark.parametrize(
    "noise",
    [
        {"sigma": 1},
        {"sigma": 1, "carve": 0.2},
        {"sigma": 1, "df": 5},
        {"sigma": 1, "df": 5, "carve": 0.2},
        {"sigma": "unknown", "model": own_place},
    ],
)
@pytest.mark.parametrize("tails", ["absolute", "equal", "greater", "less"])
def test_an_interval_inverts_the_test(noise, tails):
    test_of = partial(
        selective_test, np.argmax, [0.3, 6.2, 1.5, -1], own_place, tails=tails, **noise
    )
    test = pickle.loads(pickle.dumps(test_of()))
    ends = np.array(test.confidence_interval(0.8))
    assert np.isfinite(ends).tolist() == [tails != "less", tails != "greater"]
    for end in ends[np.isfinite(ends)]:
        assert np.isclose(test_of(null=end).p_value, 0.2, rtol=1e-5)
    assert test.plot().collections


@pytest.mark.parametrize(
    "options",
    [
        {"sigma": 1.0, "carve": 0.2},
        {"sigma": np.linspace(0.5, 2, 14), "carve": 0.4, "tails": "equal"},
        {
            "cov": sparse.diags_array([0.3, 1.0, 0.3], offsets=[-1, 0, 1], shape=(14, 14)),
            "carve": 0.2,
        },
        {"sigma": 1.0, "carve": 0.2, "tails": "less"},
        {"sigma": 1.0, "tails": "greater"},
        {"sigma": 1.0, "tails": "less"},
        {"sigma": "unknown", "tails": "greater"},
    ],
)
def test_ctrl_ransac_equals_the_tracer(options):
    rng = np.random.default_rng(1)
    X, y = (
        np.c_[np.ones(14), rng.normal(size=14)],
        rng.normal(size=14) + np.r_[4, -30, np.zeros(12)],
    )
    result = ctrl_ransac(X[:, 1], y, residual_threshold=2, max_trials=5, **options)
    fits = [(rows, X @ np.linalg.pinv(X[rows])) for rows in result.subsets]

    def select(y):
        return max((abs(y - fit @ y[rows]) < 2 for rows, fit in fits), key=np.sum)

    model = np.c_[X, np.eye(14)[:, ~result.inlier_mask]] if result.noise == "unknown" else None
    assert len(result.anomalies) > 1 and result.carve == options.get("carve", 0)
    for place, row in enumerate(result.anomalies):
        test = selective_test(
            select, y, lambda kept, row=row: contrast(X, kept, row), model=model, **options
        )
        assert np.isclose(result.log_p_values[place], test.log_p_value, rtol=1e-6, atol=1e-9)
        assert np.isclose(result.naive_p_values[place], test.naive_p_value, rtol=1e-6, atol=0)
        if result.carve:
            assert np.allclose(result.confidence_intervals()[place], test.confidence_interval())
    assert result.plot_region(int(result.anomalies[0])).collections


def test_options_that_contradict_each_other_are_refused():
    one, two = own_place(1), np.eye(4)[:2]
    for weights, options, words in [
        (one, {"sigma": "unknown"}, "needs model"),
        (one, {"sigma": 1, "model": np.ones(4)}, "only to estimate"),
        (one, {"sigma": "unknown", "model": np.ones(4), "df": 3}, "leave out df"),
        (one, {"sigma": "unknown", "model": np.ones(4), "carve": 0.2}, "needs a number"),
        (one, {"sigma": "unknown", "model": np.ones((3, 2))}, "a row for each"),
        (one, {"sigma": "unknown", "model": np.eye(4)}, "nothing is left"),
        (one, {"sigma": 1, "method": "thin"}, "needs carve"),
        (one, {"sigma": 1, "df": 0}, "1 or more"),
        (one, {"sigma": 1, "null": [0, 1]}, "Give one number"),
        (two, {"sigma": 1, "tails": "equal"}, "one tail"),
        ([one, one], {"sigma": 1, "null": [0, 1]}, "sums of others"),
    ]:
        with pytest.raises(ValueError, match=words):
            selective_test(np.argmax, Y, weights, **options)
    with pytest.raises(ValueError, match="no interval"):
        selective_test(np.argmax, Y, two, sigma=1).confidence_interval()
    with pytest.raises(ValueError, match="does not work with"):
        ctrl_ransac(range(9), np.sin(range(9)), sigma="unknown", residual_threshold=2, carve=0.2)


def test_the_default_seed_gives_each_data_set_its_own_noise():
    """The largest of ten nulls. With one draw of noise for all, these rates are 0.4 and 0.3."""
    rejected, missed = [], []
    for y in np.random.default_rng(0).normal(size=(400, 10)):
        call = partial(selective_test, np.argmax, y, lambda top: np.eye(10)[top], sigma=1)
        rejected.append(call(carve=0.5, method="thin").p_value <= 0.05)
        low, high = call(carve=0.2, tails="equal").confidence_interval()
        missed.append(not low < 0 < high)
    for events in (rejected, missed):
        assert stats.binomtest(sum(events), 400, 0.05).pvalue > 0.01
    assert call(carve=0.2).p_value == call(carve=0.2).p_value
