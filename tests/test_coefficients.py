"""The exact tables of coefficients: against other programs, the tracer, and awkward input."""

import pickle

import mpmath
import numpy as np
import pandas as pd
import polars as pl
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from joblib import parallel_config
from sklearn.linear_model import Lasso, LassoCV, RANSACRegressor

from ctrl_ransac_nb import (
    after_lasso,
    after_outliers,
    after_stepwise,
    audit_ransac,
    ctrl_ransac,
    load_dataset,
    selective_test,
)
from ctrl_ransac_nb.engine.contrasts import Noise
from ctrl_ransac_nb.engine.laws.evidence import make_carving
from ctrl_ransac_nb.line import line_through
from ctrl_ransac_nb.polyhedra import (
    forward_stepwise,
    lasso_polyhedron,
    lasso_signs,
    polyhedron_region,
)
from ctrl_ransac_nb.refit import coefficient_contrast, cook_weights

OURS = ["p_value", "low", "high"]
UNKNOWN = {"sigma": "unknown"}


def table(seed, n=16, p=2, shift=5):
    rng = np.random.default_rng(seed)
    X = rng.normal(size=(n, p)) + 0.5 * rng.normal(size=(n, 1))
    return X, X[:, :2] @ [1, -0.7] + rng.normal(size=n) + shift * (np.arange(n) < 2)


def traced(select, y, contrast, **options):
    test = selective_test(select, y, contrast, tails="equal", **options)
    return test.p_value, *test.confidence_interval()


def seen_copy(y, carve, seed=0):
    return make_carving(carve, y, Noise(np.ones(len(y))), seed).seen(y)


def test_stack_loss_as_outference_and_brute_force_give_it():
    """The F tests are from the vignette of Chen and Bien's outference."""
    features, y = load_dataset("stackloss")
    fit = after_outliers(features, y, rule="cooks", sigma="unknown")
    assert fit.exact and fit.removed.tolist() == [20] and fit.removed_labels.tolist() == [21]
    assert np.allclose(
        fit.to_frame().p_value, [0.00216, 0.00805, 0.02309, 0.40234], rtol=0, atol=6e-6
    )
    X, kept = np.c_[np.ones(21), features], np.arange(21) != 20
    residuals, weights = np.eye(21) - X @ np.linalg.pinv(X), cook_weights(X)
    for column, published in enumerate([0.00109, 0.00403, 0.02309, 0.40234]):
        test = selective_test(
            lambda y: weights * (residuals @ y) ** 2 < (residuals @ y) @ y,
            y,
            [coefficient_contrast(X, kept, column)],
            sigma="unknown",
            model=np.c_[X, ~kept],
        )
        assert abs(test.p_value - published) < 6e-6 and test.df == 16


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("noise", ["known", "carved", "unknown", "cov"])
def test_ransac_agrees_with_the_tracer(seed, noise):
    features, y = table(seed, n=12)
    options = {
        "known": {"sigma": 1.0},
        "carved": {"sigma": 1.0, "carve": 0.2},
        "unknown": {"sigma": "unknown"},
        "cov": {"cov": 0.4 ** np.abs(np.subtract.outer(range(12), range(12)))},
    }[noise]
    result = ctrl_ransac(features, y, residual_threshold=2.5, max_trials=5, **options)
    X = np.c_[np.ones(12), features]
    fits = [(rows, X @ np.linalg.pinv(X[rows])) for rows in result.subsets]

    def select(y):
        return max((abs(y - fit @ y[rows]) < 2.5 for rows, fit in fits), key=np.sum)

    if noise == "unknown":
        options |= {"model": lambda kept: np.c_[X, np.eye(12)[:, ~kept]]}
    expected = traced(select, y, lambda kept: coefficient_contrast(X, kept, 1), **options)
    frame = result.coefficients().to_frame()
    assert np.allclose(frame.loc["x0", OURS], expected, rtol=1e-5, atol=0)
    assert np.allclose(frame.estimate, [result.intercept, *result.coef])
    if noise != "cov":
        given = {name: options[name] for name in options.keys() - {"model"}}
        assert (
            after_outliers(features, y, threshold=2.5, max_trials=5, **given)
            .to_frame()
            .equals(frame)
        )


@pytest.mark.parametrize("options", [{"sigma": 1.0}, {"sigma": 1.0, "carve": 0.3}, UNKNOWN])
@pytest.mark.parametrize("rule", ["cooks", "dffits"])
def test_influence_agrees_with_the_tracer(rule, options):
    def own(X, y):
        (n, p), h = X.shape, np.diag(X @ np.linalg.pinv(X))
        e = y - X @ np.linalg.pinv(X) @ y
        if rule == "cooks":
            return e**2 * h / (1 - h) ** 2 >= 4 / n * p * (e @ e) / (n - p)
        return e**2 * h / (1 - h) ** 2 >= 4 * p / n * (e @ e - e**2 / (1 - h)) / (n - p - 1)

    X, y = table(3, n=12)
    fast, slow = (after_outliers(X[:, 0], y, rule=each, **options) for each in (rule, own))
    assert len(fast.removed) and np.allclose(fast.to_frame(), slow.to_frame(), rtol=1e-5, atol=0)


@pytest.mark.parametrize("options", [{"sigma": 1.0}, {"sigma": 1.0, "carve": 0.2}, UNKNOWN])
@pytest.mark.parametrize("method", ["lasso", "signs", "stepwise"])
def test_chosen_columns_agree_with_the_tracer(method, options):
    X, y = table(4, n=20, p=5, shift=0)
    Z = (X - X.mean(axis=0)) / np.linalg.norm(X - X.mean(axis=0), axis=0)
    select, fit = {
        "lasso": (lambda y: abs(lasso_signs(Z, y, 0.8)), after_lasso(X, y, penalty=0.8, **options)),
        "signs": (
            lambda y: lasso_signs(Z, y, 0.8),
            after_lasso(X, y, penalty=0.8, signs=True, **options),
        ),
        "stepwise": (
            lambda y: np.isin(range(5), forward_stepwise(Z, y, 3)[0]),
            after_stepwise(X, y, steps=3, **options),
        ),
    }[method]
    if options == UNKNOWN:  # the tracer goes round the circle, though the fast region is the line's
        options = {"sigma": "unknown", "model": np.c_[np.ones(20), X]}
    for place in (0, 1):

        def contrast(answer, place=place):
            return np.linalg.pinv(np.c_[np.ones(20), X[:, answer != 0]])[place]

        expected = traced(select, y, contrast, **options)
        assert fit.exact and np.allclose(
            fit.to_frame()[OURS].iloc[place], expected, rtol=1e-5, atol=0
        )


def test_the_carved_lasso_agrees_with_lassoinf_and_with_mpmath():
    """lassoinf 0.2.1 (Taylor, Fry, Panigrahi and others) was given the same noisy copy."""
    rng = np.random.default_rng(0)
    X = rng.normal(size=(60, 30))
    X /= np.linalg.norm(X, axis=0)
    y = 6 * X[:, :20].sum(axis=1) + rng.normal(size=60)
    plain = {"sigma": 1, "carve": 0.2, "signs": True, "standardize": False, "fit_intercept": False}
    frame = after_lasso(X, y, penalty=6.5, **plain).to_frame()
    theirs = {
        "x12": [0.0, 4.854151, 8.985457],
        "x14": [0.0, 6.412849, 10.670970],
        "x15": [0.00007, 3.554234, 8.512404],
    }
    assert np.allclose(frame.loc[list(theirs), OURS], list(theirs.values()), rtol=0, atol=2e-6)

    # lassoinf gives 0 for a p-value far in a tail. So integrate in 30 digits.
    signs = lasso_signs(X, seen := seen_copy(y, 0.2), 6.5)
    for eta, (estimate, unit, _, p_value, *means) in zip(
        np.linalg.pinv(X[:, signs != 0]), frame.to_numpy(), strict=True
    ):
        ((low, high),) = polyhedron_region(
            *lasso_polyhedron(X, signs, 6.5), line_through(seen, eta)
        )

        def above(mean, low=low / unit, high=high / unit, z=estimate / unit):
            def density(t):
                return mpmath.npdf(t - mean) * (
                    mpmath.ncdf(2 * (t - low)) - mpmath.ncdf(2 * (t - high))
                )

            lower, upper = (
                mpmath.quad(density, z + np.linspace(*span, 8), method="gauss-legendre")
                for span in ((-14, 0), (0, 14))
            )
            return float(upper / (lower + upper))

        with mpmath.workdps(30):
            shares = [above(mean / unit) for mean in (0, *means)]
        assert np.allclose(shares, [p_value / 2, 0.025, 0.975, 0.5], rtol=1e-5, atol=0)


def test_the_lasso_and_its_cross_validation_are_scikit_learns():
    X, y = table(5, n=60, p=12, shift=0)
    fit = after_lasso(X, y, penalty=6.0, standardize=False, sigma=1)
    assert fit.selected == [
        f"x{j}" for j in np.flatnonzero(Lasso(6 / 60, tol=1e-12).fit(X, y).coef_)
    ]

    fit, rng = after_lasso(X, y, penalty="cv", standardize=False, sigma=1), np.random.default_rng(0)
    seen, folds = seen_copy(y, 0.5, rng), np.array_split(rng.permutation(60), 10)
    peer = LassoCV(cv=[(np.delete(np.arange(60), fold), fold) for fold in folds], tol=1e-10).fit(
        X, seen
    )
    assert np.isclose(fit.penalty, 60 * peer.alpha_, rtol=0.01) and fit.exact
    chosen = np.c_[np.ones(60), X[:, peer.coef_ != 0]]
    frame, held_back = fit.to_frame(), 2 * y - seen
    assert np.allclose((frame.low + frame.high) / 2, np.linalg.lstsq(chosen, held_back)[0])
    assert np.allclose(frame.high - frame.low, 2 * 1.959964 * 2**0.5 * frame.std_error)


def shops(seed=6):
    X, y = table(seed, n=30)
    return pd.DataFrame({"x": X[:, 0], "shop": np.resize(list("abc"), 30), "y": y})


def test_the_textbook_columns_are_statsmodels_and_a_factor_is_tested_whole():
    frame = shops()
    fit = after_outliers("y ~ x + shop", frame, rule="cooks", **UNKNOWN)
    theirs = smf.ols("y ~ x + shop", frame.drop(fit.removed_labels)).fit()
    ours = fit.to_frame().loc[theirs.params.index]
    assert np.allclose(ours.iloc[:, :3], np.c_[theirs.params, theirs.bse, theirs.pvalues])
    joint = fit.joint_tests.loc["shop"]
    assert joint.df == 2 and np.isclose(joint.naive_p_value, theirs.f_test(np.eye(4)[1:3]).pvalue)

    X = np.c_[np.ones(30), frame.x, frame.shop == "b", frame.shop == "c"]
    residuals, weights = np.eye(30) - X @ np.linalg.pinv(X), cook_weights(X)
    test = selective_test(
        lambda y: weights * (residuals @ y) ** 2 < (residuals @ y) @ y,
        frame.y,
        lambda kept: [coefficient_contrast(X, kept, column) for column in (2, 3)],
        sigma="unknown",
        model=lambda kept: np.c_[X, np.eye(30)[:, ~kept]],
    )
    assert np.isclose(joint.p_value, test.p_value) and "shop: all 2" in repr(fit)
    other_baseline = frame.assign(shop=frame.shop.replace("a", "z"))
    again = after_outliers(other_baseline[["x", "shop"]], frame.y, rule="cooks", **UNKNOWN)
    assert np.allclose(again.joint_tests, fit.joint_tests)


CALLS = [after_outliers, after_lasso, after_stepwise]


@pytest.mark.parametrize("call", CALLS)
@pytest.mark.parametrize("carve", [0, 0.2])
def test_units_frames_and_workers_change_nothing(call, carve):
    X, y = table(7, n=40, p=4)
    y = y + 2 * X[:, 0]
    first = call(X, y, sigma=1, carve=carve).to_frame()
    assert ((first.p_value <= 0.05) == ((first.low > 0) | (first.high < 0))).all() and len(
        first
    ) > 1
    moved = call(X * 1e6 + 1.7e9, y * 1e-5, sigma=1e-5, carve=carve).to_frame()[1:]
    assert np.allclose(moved[OURS] * [1, 1e11, 1e11], first[OURS][1:], rtol=1e-5, atol=0)
    frame = pl.DataFrame({f"x{j}": X[:, j] for j in range(4)} | {"y": y})
    with parallel_config("threading"):
        fit = call("y ~ x0 + x1 + x2 + x3", frame, sigma=1, carve=carve, n_jobs=2)
    assert np.allclose(pickle.loads(pickle.dumps(fit)).to_frame(), first, rtol=1e-8, atol=0)
    assert fit.exact and "Exact, if" in repr(fit) and "does not show" in " ".join(fit.notes)


@pytest.mark.parametrize(
    "call, options",
    [
        (after_outliers, UNKNOWN),
        (after_outliers, UNKNOWN | {"rule": "cooks", "carve": 0.2}),
        (after_lasso, UNKNOWN),
        (after_lasso, {"sigma": 1, "df": 9}),
        (after_lasso, UNKNOWN | {"penalty": 2, "carve": 0.2}),
        (after_lasso, UNKNOWN | {"penalty": "cv"}),
        (after_stepwise, UNKNOWN),
        (after_stepwise, {"sigma": 1, "df": 9, "steps": 2, "carve": 0.2}),
    ],
)
def test_a_setting_that_an_estimate_would_size_is_refused(call, options):
    with pytest.raises(ValueError, match="needs a known sigma.*leave sigma out"):
        call(*table(8, n=30, p=3), **options)


@pytest.mark.parametrize(
    "call, options",
    [
        (after_outliers, {}),
        (after_outliers, {"rule": "cooks", "carve": 0.2}),
        (after_lasso, {}),
        (after_lasso, {"penalty": "cv"}),
        (after_stepwise, {}),
    ],
)
def test_a_sigma_for_each_row_weights_the_fit(call, options):
    X, noise = table(8, n=60, p=3)
    sigmas = np.geomspace(0.1, 10, 60)
    y = X @ [3, -2, 0] + sigmas * (noise - X[:, :2] @ [1, -0.7])
    fit = call(X, y, sigma=sigmas, **options)
    kept = np.delete(np.arange(60), fit.removed)
    columns = np.c_[np.ones(60), X[:, sorted(int(name[1:]) for name in fit.selected)]]
    theirs = sm.WLS(y[kept], columns[kept], sigmas[kept] ** -2).fit(cov_type="fixed scale")
    frame = fit.to_frame()
    assert fit.exact and np.allclose(frame.iloc[:, :2], np.c_[theirs.params, theirs.bse])
    if "carve" not in options and "penalty" not in options:  # the noise is drawn for each y
        assert np.allclose(frame, call(X, y, sigma=1, weights=sigmas**-2, **options).to_frame())


@pytest.mark.parametrize("own_rule", [False, True])
def test_a_weighted_fit_after_an_unweighted_rule_agrees_with_the_tracer(own_rule):
    features, y = table(1, n=12)
    X, sigmas = np.c_[np.ones(12), features], np.geomspace(0.5, 2, 12)
    result = ctrl_ransac(features, y, sigma=sigmas, residual_threshold=2.5, max_trials=5)
    fits = [(rows, X @ np.linalg.pinv(X[rows])) for rows in result.subsets]

    def select(y):
        return max((abs(y - fit @ y[rows]) < 2.5 for rows, fit in fits), key=np.sum)

    def contrast(kept):
        return coefficient_contrast(X / sigmas[:, None], kept, 1) / sigmas

    fit = result.coefficients()
    if own_rule:
        fit = after_outliers(features, y, rule=lambda y: ~select(y), sigma=sigmas)
    expected = traced(select, y, contrast, sigma=sigmas)
    assert np.allclose(fit.to_frame().loc["x0", OURS], expected, rtol=1e-5, atol=0)


def test_dependent_columns_leave_the_other_terms_as_they_were():
    X, y = table(9, n=30)
    dummies = np.eye(3)[np.arange(30) % 3]
    full, coded = (
        after_outliers(np.c_[X, own], y, rule="cooks", sigma=1) for own in (dummies, dummies[:, 1:])
    )
    assert full.to_frame().estimate.isna().tolist() == [True, False, False, True, True, True]
    assert np.allclose(full.to_frame()[1:3], coded.to_frame()[1:3]) and "no coefficient" in repr(
        full
    )
    for call in (after_lasso, after_stepwise):
        plain, doubled = (
            call(own, 3 * y, sigma=1) for own in (X, np.c_[X, 5 - 2 * X[:, 0], np.ones(30)])
        )
        assert np.allclose(plain.to_frame(), doubled.to_frame()) and "x2, x3" in " ".join(
            doubled.notes
        )


def test_a_level_whose_rows_are_all_removed_has_no_coefficient():
    frame = shops()
    frame.loc[:1, "shop"] = "d"
    frame.loc[:1, "y"] = 1000, 1001
    fit = after_outliers(frame[["x", "shop"]], frame.y, rule=lambda y: y > 500, sigma=1)
    assert fit.to_frame().estimate.isna().tolist() == [False] * 4 + [True]
    assert fit.joint_tests.df.tolist() == [2]
    assert np.allclose(fit.to_frame().p_value, fit.to_frame().naive_p_value, equal_nan=True)


def test_wide_tables_and_nothing_chosen():
    X, y = table(10, n=15, p=40, shift=0)
    assert len(after_lasso(X, y, sigma=1, penalty=1e-3).selected) == 14
    assert len(after_stepwise(X, y, sigma=1, steps=3).to_frame()) == 4
    for fit in (after_lasso(X, y, sigma=50), after_stepwise(X, y, sigma=50)):
        (row,) = fit.to_frame().itertuples()
        assert (
            not fit.selected
            and np.isclose(row.p_value, row.naive_p_value)
            and "none of 40" in repr(fit)
        )
    empty = after_lasso(X, y, sigma=50, fit_intercept=False)
    assert empty.to_frame().empty and not empty.plot().get_yticklabels()


def test_a_residual_on_the_threshold_gives_no_evidence():
    y = [0.0, 0, 2, -2, 9]
    cov = np.diag([1.0, 1, 4, 1, 1])
    result = ctrl_ransac(np.empty((5, 0)), y, cov=cov, residual_threshold=2, subsets=[[0]])
    fit = result.coefficients()
    p, _, high = fit.to_frame()[OURS].iloc[0]
    assert p == 1 and high == np.inf and "conservative" in repr(fit)


def test_names_stay_text():
    X, y = table(11)
    fit = after_outliers(pd.DataFrame(X, columns=["<script>", "$a^$"]), y, sigma=1)
    assert "<script>" not in fit._repr_html_()
    fit.plot().figure.canvas.draw()


def test_bad_input_names_its_remedy():
    (X, y), wide = table(12), table(12, p=20)
    levels = np.eye(4)[np.arange(32) % 4]
    for call, data, options, words in [
        (after_lasso, wide, UNKNOWN, "Give it a number"),
        (after_stepwise, wide, UNKNOWN, "Give it a number"),
        (after_outliers, wide, {"sigma": 1}, "too few"),
        (after_stepwise, (X, y), {"steps": 3}, "Lower it"),
        (after_stepwise, (X, y), {"sigma": 1, "cluster": range(16)}, "Leave sigma out"),
        (after_lasso, (X, y), {"penalty": -1}, "above 0"),
        (after_lasso, (X, y), {"penalty": "aic"}, "'cv'"),
        (after_lasso, (X, y), {"df": 5}, "Give both"),
        (after_lasso, (X * 0, y), {}, "nothing to choose"),
        (
            after_lasso,
            (levels, levels @ [0, 3, 6, 9] + np.repeat([0.1, -0.1], 16)),
            {"sigma": 1, "penalty": 0.5},
            "no single answer",
        ),
        (after_outliers, (X, y), {"rule": "cooks", "threshold": 1e-9}, "Raise its threshold"),
        (after_outliers, (X, y), {"threshold": 1e-9}, "^threshold=.*Raise it"),
        (after_outliers, (X, y), {"sigma": "unknown"}, "Give a number"),
        (after_outliers, (X, X @ [1, 2]), {"rule": "cooks"}, "exactly on one fit"),
        (after_outliers, (X, y), {"rule": lambda y: 1 * (y > 0)}, "rows to remove"),
        (after_outliers, (X, y), {"rule": "grubbs"}, "Choose from"),
        (after_outliers, (X, y), {"carve": 1}, "a share"),
        (after_outliers, (X, y), {"level": 95}, "below 1"),
    ]:
        with pytest.raises(ValueError, match=words):
            call(*data, **options)
    with pytest.raises(ValueError, match="Use after_outliers"):
        audit_ransac(RANSACRegressor(random_state=0).fit(X, y), X, y, sigma=1).coefficients()


def test_the_command_shows_the_table_in_each_form(command, document, tmp_path):
    frame, flags = shops(), ["--formula", "y ~ x + shop", "--sigma", 1, "--coefficients"]
    text = frame.to_csv(index=False)
    expected = ctrl_ransac("y ~ x + shop", frame, sigma=1, carve=0.2).coefficients(0.9)
    found = document(text, *flags, "--carve", 0.2, "--alpha", 0.1)["coefficients"]
    assert np.allclose(pd.DataFrame(found["terms"]).set_index("term"), expected.to_frame())
    assert np.isclose(found["joint_tests"][0]["p_value"], expected.joint_tests.p_value.iloc[0])
    assert (
        found["exact"]
        and found["level"] == 0.9
        and "coefficients" not in document(text, *flags[:-1])
    )

    code, out, _ = command(text, *flags, "--report", page := tmp_path / "report.html")
    assert (
        code == 0
        and "selective p" in out
        and "The coefficients" in page.read_text(encoding="utf-8")
    )
    grouped = document(text, "--response", "y", "--by", "shop", "--sigma", 1, "--coefficients")
    assert [len(group["coefficients"]["terms"]) for group in grouped["groups"]] == [2, 2, 2]
    for more in (["--test", "verdict"], ["--format", "csv"]):
        with pytest.raises(SystemExit):
            command(text, *flags, *more)
