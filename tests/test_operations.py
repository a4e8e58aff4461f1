"""Every traced operation against NumPy: on polynomials and curves, and with NaN and infinity."""

import warnings
from functools import wraps

import numpy as np
import pytest
from numpy.lib.stride_tricks import sliding_window_view
from scipy import special

from ctrl_ransac_nb.engine.laws.paths import Straight
from ctrl_ransac_nb.engine.trace.arrays import OPERATIONS, Traced
from ctrl_ransac_nb.engine.trace.curves import Curves
from ctrl_ransac_nb.engine.trace.tracer import Tracer

RNG = np.random.default_rng(6)
A, W = RNG.normal(size=(3, 4)), RNG.uniform(1, 2, 4)
NAMES = {"np": np, "special": special, "windows": sliding_window_view, "A": A, "W": W}


def each(names, *forms):
    return [form.replace("@f", name) for name in names.split() for form in forms]


# y is a table of 3 rows and 4 columns, and v is its first row.
CALLS = [
    *each("add subtract multiply true_divide maximum minimum hypot logaddexp", "np.@f(y, v)",
          "np.@f(A, v[0])", "np.@f(v, A)", "np.@f(y, 2)", "np.@f([v[0], 1, v[1], 2], y)"),
    *each("less less_equal greater greater_equal equal not_equal", "np.@f(y, v)", "np.@f(A, y)",
          "np.@f.outer(v, y)"),
    *each("add subtract multiply true_divide maximum minimum", "np.@f.outer(v, y)"),
    *each("nanmin nanmax nanargmin nanargmax nansum", "np.@f(y)", "np.@f(y, 0, keepdims=True)"),
    *each("+ - * / ** < >= ==", "abs(y) @f v", "2 @f y", "abs(v[0]) @f 3", "W @f y"),
    *each("negative positive conjugate square sqrt absolute fabs sign reciprocal cbrt log log2 "
          "log10 log1p exp exp2 expm1 sin cos sinh cosh tanh arctan arcsinh arctanh arcsin arccos "
          "isnan isinf isfinite shape ndim size copy ravel transpose squeeze flip flipud fliplr "
          "triu tril diag diagonal trace atleast_1d atleast_2d nonzero flatnonzero argwhere "
          "zeros_like ones_like cov corrcoef", "np.@f(y)"),
    *each("expit logit ndtr ndtri log_ndtr erf erfc", "special.@f(y)"),
    *each("sum mean average var std min max amin amax ptp median argmin argmax any all "
          "count_nonzero linalg.norm", "np.@f(y)", "np.@f(y, axis=0)", "np.@f(v, axis=-1)",
          "np.@f(y, axis=1, keepdims=True)", "np.@f(v, keepdims=True)"),
    *each("sum mean var max", "y.@f((0, 1))", "y.@f(1)", "v[0].@f()"),
    *each("cumsum cumprod prod sort argsort", "np.@f(y)", "np.@f(y, 0)", "np.@f(y, axis=None)"),
    *each("add maximum minimum", "np.@f.accumulate(y)", "np.@f.accumulate(y, axis=1)",
          "np.@f.reduce(y)"),
    *each("concatenate stack hstack vstack column_stack", "np.@f([y, A, y * y])"),
    *each("dot matmul inner outer kron vdot convolve correlate", "np.@f(v, v)", "np.@f(W, v)"),
    *each("C F A K", "y.T.copy('@f').ravel('K')", "(y.T + A.T.copy()).flatten('@f')",
          "np.copy(y.T, '@f').ravel('A')", "(v + A.T.copy().T).ravel('@f')"),
    *each("linear lower higher nearest midpoint hazen", "np.quantile(y, 0.3, 1, method='@f')"),
    *each("1 2 np.inf", "np.linalg.norm(y, @f, axis=1)"),
    *each("0.5 1 2 3 -1 1.5 W", "np.power(y, @f)"),
    *each("isclose allclose", "np.@f(y, v, atol=0.5)", "np.@f(A, y, 0.5, 0, True)", "np.@f(y, y)"),
    *each("partition argpartition", "np.@f(y, 2)", "np.@f(y, 1, axis=0)"),
    *each("split array_split", "np.@f(y, 2, axis=1)"),
    *each("sqrt(abs(y)) linalg.norm(y[None],axis=0)", "np.sort(np.@f)", "-2 * np.@f < A",
          "np.maximum(np.@f, 0.7)", "np.where(A > 0, np.@f, -1)", "np.@f.T.max(0)", "np.@f ** 2",
          "np.concatenate([np.@f, A])", "np.@f.clip(0.5, 1)", "np.median(np.@f)", "np.@f + y"),
    *each("nanmean nanvar nanstd nanmedian nancumsum nanprod gradient trapezoid",
          "np.@f(y)", "np.@f(y[0], axis=0)"),
    *each("constant edge reflect mean", "np.pad(y, 2, '@f')"),
    "np.nanstd(y, 1, ddof=1, keepdims=True)", "np.nanquantile(y, [0.3, 0.9])",
    "np.unique(y[1])", "np.gradient(y, W.cumsum(), axis=1)", "np.ediff1d(y)",
    "np.linspace(v[0], v[1], 4)", "np.block([[y, A], [A, y]])", "np.dstack([y, A])",
    "np.select([A > 1, A < 0], [y, -y], v[0])", "np.choose([0, 2, 1, 0], y)", "np.vander(v)",
    "np.compress([1, 0, 1], y, 0)", "np.extract(A > 0, y)", "np.meshgrid(v, W)", "np.polyder(v)",
    "np.cross(y[:, 0], y[:, 1])", "np.lexsort((v, [0, 1, 1, 0]))", "np.histogram(y[1], [-1, 0, 1])",
    "np.rot90(y)", "np.linalg.multi_dot([A.T, y, W])", "np.linalg.matrix_power(y[:, :3], 2)",
    "np.add.reduceat(y, [0, 2], 1)", "np.apply_along_axis(np.std, 1, y)",
    "np.apply_along_axis(lambda row, n: row[:n] / row.max(), 0, y, 2)",
    "np.real(y)", "np.matrix_transpose(y)", "np.interp(W, [1, 1.2, 1.5, 2], y[1])",
    "np.digitize(y, [-1, 0, 1])", "np.digitize(A, np.sort(y[1]))", "np.logaddexp.reduce(y, 1)",
    "(z := y.copy(), np.add.at(z, [0, 0, 2], v * v))", "np.nan_to_num(y[1])",
    "y.T.copy().ravel('K')", "y.clip(0)", "y.clip(max=v)", "np.clip(y, -1, A)", "y.dot(W)",
    "np.reshape(y, (2, 6), order='F')", "y.reshape(2, -1)", "y.mT", "np.swapaxes(y, 0, 1)",
    "np.moveaxis(y, 0, 1)", "np.expand_dims(y, 1)", "np.broadcast_to(v, (2, 4))", "np.tile(v, 2)",
    "np.repeat(y, 2, 0)", "np.roll(y, 1, 1)", "np.delete(y, 1, 0)", "np.insert(v, 1, 7)",
    "np.take(y, [5, 20], mode='wrap')", "np.take_along_axis(y, A.argsort(), 1)", "windows(v, 2)",
    "np.append(y, v)", "np.diff(y, 2, prepend=1, append=y)", "y[A > 0]",
    "np.average(y, 1, W)", "np.average(A, 1, abs(v))", "np.average(y, weights=y * y)",
    "np.var(y, ddof=1)", "np.std(y, 1, ddof=1)", "np.cov(v, W, bias=True)",
    "np.cov(y, rowvar=False, ddof=2)", "np.corrcoef(W, v)", "np.percentile(y, [10, 50], axis=0)",
    "np.bincount([0, 2, 2, 0], v, 4)", "np.polyfit(W, y.T, 1, w=W)", "np.polyval(v, A)",
    "np.polyval(W, y)", "np.linalg.solve(A @ A.T, y)", "np.linalg.lstsq(A.T, y.T)",
    "np.tensordot(y, A, ([0], [0]))", "np.einsum('ij,kj,j', y, y, W)", "np.einsum('ij->j', y)",
    "np.convolve(v, W[:2], 'same')", "np.where(y > 0, y, A)", "np.where(y)", "np.array_equal(y, y)",
    "np.searchsorted(np.sort(W - 1.5), y)", "np.full_like(y, v[0], shape=2)", "y / np.arange(4)",
    "np.empty_like(y).shape", "np.inf * y", "np.sum(y, dtype=float, out=None)",
    "np.zeros_like(y, int)", "(z := y.copy(), np.fill_diagonal(z, v[0] ** 2))",
    "(z := y.copy(), z.sort(0))", "(z := +y, z[1], z.T, z[1:].__imul__(v))",
    "(z := y + 1, z.__iadd__(y), y)", "y.astype(float).tolist()",
]  # fmt: skip
if np.lib.NumpyVersion(np.__version__) >= "2.5.0":
    CALLS += each("sort argsort", "np.@f(y, descending=True)", "np.@f(y, descending=False)")
SPOILED = np.array([[0, 0, np.nan, 0], [0, 0, 0, 0], [np.inf, 0, 0, 0]])
# With an infinity, NumPy interpolates a quantile to NaN, and its least squares may not converge.
NEEDS_FINITE = ("lstsq", "polyfit", "quantile", "percentile")
NEEDS_FINITE += (  # these have no rule of their own, and so refuse a NaN
    "trapezoid", "pad", "ediff1d", "block", "dstack", "select", "choose", "vander", "compress",
    "extract", "meshgrid", "polyder", "cross", "lexsort", "multi_dot", "matrix_power",
)  # fmt: skip


def moved(result, stretch, step, node):
    """What a traced result says that it would be after a step."""
    if isinstance(result, list | tuple):
        return [moved(part, stretch, step, node) for part in result]
    if not isinstance(result, Traced):
        return result
    value, *rest = result.parts
    powers = (
        np.eye(17)[node] if isinstance(stretch, Curves) else step ** np.arange(1, len(rest) + 1)
    )
    there = np.where(np.isfinite(value), value + np.tensordot(powers, rest, 1), value)
    return np.sign(there) * np.sqrt(abs(there)) if result.rooted else there


def assert_same(ours, theirs):
    if isinstance(theirs, list | tuple):
        for pair in zip(ours, theirs, strict=True):
            assert_same(*pair)
    elif theirs is not None:
        assert np.shape(ours) == np.shape(theirs)
        assert np.asarray(ours).dtype.kind == np.asarray(theirs).dtype.kind
        np.testing.assert_allclose(ours, theirs, rtol=1e-9, atol=1e-10)


def hold_against_numpy(call, seed, on_curves, added=0.0):
    y, slope = np.random.default_rng(seed).normal(size=(2, 3, 4))

    def select(y):
        y = y + added
        return eval(call, NAMES | {"y": y, "v": y[0]})

    tracer = Tracer(lambda y: (y.stretch, select(y)), y, Straight(slope.ravel()))
    tracer.reach = 1.0 if on_curves else None
    (stretch, result), low, high = tracer.visit(0.0)
    if isinstance(stretch, Curves):  # a window no longer than the stretch has all its points in it
        (stretch, result), low, high = tracer.visit(0.0, (low, high))
        steps = stretch.steps
    else:
        steps = np.linspace(max(low, -3), min(high, 3), 19)[1:-1]
    for node in (0, 8, 16):
        assert low < steps[node] < high
        with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
            assert_same(moved(result, stretch, steps[node], node), select(y + steps[node] * slope))


@pytest.mark.parametrize("on_curves", [False, True])
def test_each_operation_is_numpys_all_along_its_stretch(on_curves, monkeypatch):
    used = set()
    for key, operation in OPERATIONS.items():

        @wraps(operation)
        def noted(*args, key=key, operation=operation, **options):
            used.add(key)
            return operation(*args, **options)

        monkeypatch.setitem(OPERATIONS, key, noted)
    wrong = {}
    for seed, call in enumerate(CALLS):
        for added in [0.0] if any(name in call for name in NEEDS_FINITE) else [0.0, SPOILED]:
            try:
                hold_against_numpy(call, seed, on_curves, added)
            except (AssertionError, ValueError) as error:
                wrong[call, np.ndim(added)] = str(error)
    assert not wrong
    assert used == set(OPERATIONS), "Add a call for each new operation."
