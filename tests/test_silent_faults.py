"""Mistakes that would give a wrong p-value with no word."""

import warnings

import numpy as np
import pandas as pd
import polars as pl
import pytest

from ctrl_ransac_nb import after_outliers, selective_test

Y, FIRST = np.array([2.2, 0.3, 1.9, -1.0]), np.eye(4)[0]
NAMES = np.array(list("abcd"))


@pytest.mark.parametrize(
    "labelled",
    [
        lambda best: pd.Series([1], NAMES[[best]]),
        lambda best: pd.Series([1], name=NAMES[best]),
        lambda best: pd.DataFrame({"sign": [1]}, NAMES[[best]]),
        lambda best: pd.DataFrame({NAMES[best]: [pd.NA]}),
        lambda best: {"chosen": [pd.Series([True], pd.MultiIndex.from_tuples([(best, 0)]))]},
        lambda best: pl.DataFrame({NAMES[best]: [1]}),
    ],
)
@pytest.mark.parametrize("method", ["trace", "grid"])
def test_an_answer_counts_with_its_labels(labelled, method):
    test = selective_test(lambda y: labelled(y.argmax()), Y, FIRST, sigma=1, method=method)
    assert test.p_value == pytest.approx(selective_test(np.argmax, Y, FIRST, sigma=1).p_value, 1e-5)


def test_labels_that_a_series_lends_to_y_do_no_harm():
    limits = pd.Series(2.0, NAMES)
    test = selective_test(lambda y: y > limits, Y, FIRST, sigma=1)
    assert np.allclose(test.region, [[2, np.inf]])


METHODS = [{}, {"method": "grid"}, {"method": "thin", "carve": 0.5}]


@pytest.mark.parametrize("options", METHODS)
def test_reading_the_data_under_another_name_is_refused(options):
    with pytest.raises(ValueError, match="reads the data as 'Y'"):
        selective_test(lambda data: np.argmax(Y), Y, FIRST, sigma=1, **options)


@pytest.mark.parametrize("options", METHODS)
def test_a_choice_that_was_made_outside_is_not_called_exact(options):
    with pytest.warns(UserWarning, match="naive"):
        test = selective_test(lambda y: 0, Y, FIRST, sigma=1, **options)
    assert not test.exact and "fixed before y was seen" in str(test)


@pytest.mark.parametrize(
    "select",
    [lambda data: data[0] > Y.mean(), lambda data: [data[0] > Y[i] / 2 for i in range(4)]],
)
def test_reading_the_data_under_two_names_is_not_called_exact(select):
    with pytest.warns(UserWarning, match="reads 'Y' from outside"):
        assert not selective_test(select, Y, FIRST, sigma=1).exact


@pytest.mark.filterwarnings("error")
def test_the_shape_may_be_read_under_another_name():
    def select(Y):
        return [Y[i] > 1 for i in range(len(FIRST))]

    assert selective_test(select, Y, FIRST, sigma=1).exact
    assert selective_test(lambda data: data[len(Y) - Y.size] > 1, Y, FIRST, sigma=1).exact


def test_a_look_at_the_shape_is_no_decision():
    with pytest.warns(UserWarning, match="naive"):
        assert not selective_test(lambda y: len(y + 1) - 4, Y, FIRST, sigma=1).exact


def test_a_rule_for_outliers_must_read_its_argument_too():
    x, y = np.random.default_rng(0).normal(size=(2, 20))
    with pytest.raises(ValueError, match="rule reads the data as 'y'"):
        after_outliers(x, y, rule=lambda data: abs(y) > 1.5)
    with pytest.warns(UserWarning, match="naive"):
        assert not after_outliers(x, y, rule=lambda y: [0, 1]).exact
    with pytest.warns(UserWarning, match="rule reads 'y' from outside"):
        assert not after_outliers(x, y, rule=lambda data: abs(data - y.mean()) > 1.5).exact


def test_a_p_value_and_an_interval_that_disagree_say_why():
    said = 0
    for y in np.random.default_rng(0).normal(size=(40, 4)) + [2.5, 0, 0, 0]:
        for tails in ("absolute", "equal"):
            test = selective_test(np.argmax, y, lambda top: np.eye(4)[top], sigma=1, tails=tails)
            with warnings.catch_warnings(record=True, action="always") as caught:
                low, high = test.confidence_interval()
            assert len(caught) == ((test.p_value < 0.05) == (low < 0 < high))
            assert all('tails="equal"' in str(each.message) for each in caught)
            assert tails == "absolute" or not caught
            said += len(caught)
    assert said
