"""Mistakes that would give a wrong p-value with no word."""

from functools import partial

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
FRAME = pd.DataFrame({"x": [1.0, 2, 3, 4], "y": Y})


def first(answer):
    return FIRST


def centre():
    return Y.mean()


def above_the_mean(data, of):
    return data[0] > of.mean()


class Rule:
    def __init__(self):
        self.y = Y

    def limit(self):
        return self.y.mean()

    def __call__(self, data):
        return data[0] > self.limit()


@pytest.mark.parametrize("options", METHODS)
@pytest.mark.parametrize(
    "select, name",
    [
        (lambda data: np.argmax(Y), "Y"),
        (lambda data: data[0] > Y.mean(), "Y"),
        (lambda data: [data[0] > Y[i] / 2 for i in range(4)], "Y"),
        (lambda data: data[0] > centre(), "Y"),
        (lambda data: data[0] > FRAME["y"].mean(), "FRAME.y"),
        (lambda data: data[0] > FRAME.y.mean(), "FRAME.y"),
        (lambda data, y=Y: data[0] > y.mean(), "y"),
        (partial(above_the_mean, of=Y), "of"),
        (Rule(), "self.y"),
    ],
)
def test_reading_the_data_under_another_name_is_refused(select, name, options):
    with pytest.raises(ValueError, match=f"select reads the data as '{name}'"):
        selective_test(select, Y, first, sigma=1, **options)


def test_weights_that_read_the_data_are_refused():
    with pytest.raises(ValueError, match="contrast reads the data as 'Y'"):
        selective_test(np.argmax, Y, lambda _: np.eye(4)[Y.argmax()], sigma=1, carve=0.2)


@pytest.mark.parametrize("options", METHODS)
def test_a_choice_that_was_made_outside_is_refused(options):
    with pytest.raises(ValueError, match="makes no decision"):
        selective_test(lambda y: 0, Y, first, sigma=1, **options)


def test_a_look_at_the_shape_is_no_decision():
    with pytest.raises(ValueError, match="makes no decision"):
        selective_test(lambda y: len(y + 1) - 4, Y, FIRST, sigma=1)


@pytest.mark.parametrize(
    "select",
    [
        lambda Y: [Y[i] > 1 for i in range(1)],
        lambda Y=Y: Y[0] > 1,
        lambda data: data[len(Y) - Y.size] > 1,
        lambda data: (data + np.zeros_like(Y))[0] > 1,
        lambda data: data[len(FRAME["y"]) - FRAME.y.size] > FRAME.x[0],
        lambda data: (lambda Y: Y[0] > 1)(data),
    ],
)
def test_the_shape_and_other_columns_may_be_read(select):
    test = selective_test(select, Y, lambda _: np.arange(len(Y)) == 0, sigma=1)
    assert test.exact and np.allclose(test.region, [[1, np.inf]])


@pytest.mark.parametrize("method", ["trace", "grid", "thin"])
def test_carving_refuses_fixed_weights(method):
    with pytest.raises(ValueError, match="function of the answer"):
        selective_test(np.argmax, Y, FIRST, sigma=1, carve=0.2, method=method)


def test_a_rule_for_outliers_must_read_its_argument_too():
    x, y = np.random.default_rng(0).normal(size=(2, 20))
    for rule in (lambda data: abs(y) > 1.5, lambda data: abs(data - y.mean()) > 1.5):
        with pytest.raises(ValueError, match="rule reads the data as 'y'"):
            after_outliers(x, y, rule=rule)
    with pytest.raises(ValueError, match="rule makes no decision"):
        after_outliers(x, y, rule=lambda y: [0, 1], sigma=1)
    for rule in (lambda y: [0, 1], lambda y: abs(y - 3 * x) > 4):
        with pytest.raises(ValueError, match="when the table is shuffled"):
            after_outliers(x, y + 3 * x + 9 * (np.arange(20) == 0), rule=rule)
