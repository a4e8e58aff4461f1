"""Write tests/files/peer_p_values.json, from sicore and AutoSI.

They need NumPy 1, so run this in an environment of its own, with autosi 0.1.0 and sicore 3.0.0.
It imports nothing from this project.
"""

import itertools
import json
from pathlib import Path
from typing import Any

import autosi
import numpy as np
import sicore

RNG = np.random.default_rng(0)
X, PENALTY = RNG.normal(size=(12, 4)).round(2), 3.0
STEPS = np.array([np.where(np.arange(12) < k, -1 / k, 1 / (12 - k)) for k in range(1, 12)])
STEPS /= np.linalg.norm(STEPS, axis=1, keepdims=True)


def lasso_on_line(a: Any, b: Any, z: float) -> tuple[list[int], Any]:
    """The lasso's features at z, by trying all signs, and the interval on which those hold."""
    for signs in map(np.array, itertools.product((0, 1, -1), repeat=4)):
        kept, rest, own = X[:, signs != 0], X[:, signs == 0], signs[signs != 0]
        start, slope = (
            np.linalg.solve(kept.T @ kept, kept.T @ v - cost * own)
            for v, cost in ((a, PENALTY), (b, 0))
        )
        pull, drift = rest.T @ (a - kept @ start), rest.T @ (b - kept @ slope)
        constants = np.r_[-own * start, pull - PENALTY, -pull - PENALTY]
        slopes = np.r_[-own * slope, drift, -drift]
        if (constants + slopes * z <= 0).all():
            interval = sicore.linear_polynomials_below_zero(constants, slopes)
            return np.flatnonzero(signs).tolist(), interval
    raise ValueError("No signs meet the lasso's conditions.")


def by_sicore(y: Any) -> tuple[Any, float]:
    chosen = lasso_on_line(y, RNG.normal(size=12), 0)[0]
    eta = np.linalg.pinv(X[:, chosen])[0]
    test = sicore.SelectiveInferenceNorm(y, 1.0, eta)
    found = test.inference(lasso_on_line, lambda model: model == chosen, "exhaustive")
    return eta, found.p_value


def by_autosi(y: Any, candidates: Any) -> tuple[Any, float]:
    """Choose the row of `candidates` whose product with y is largest in size, and test it."""
    rows, data = autosi.array(candidates), autosi.array(y)

    def choose(v: Any) -> Any:
        return rows[autosi.argmax(autosi.abs(rows @ v))]

    found = autosi.inference(choose(data), data, 1.0, choose, inference_mode="exhaustive")
    return candidates[np.abs(candidates @ y).argmax()], found.p_value


def main() -> None:
    cases = []
    for y in (RNG.normal(size=(3, 12)) + 0.6 * X[:, 0]).round(3):
        for peer, rule, (eta, p_value) in [
            ("sicore", "lasso", by_sicore(y)),
            ("AutoSI", "screening", by_autosi(y, X.T)),
            ("AutoSI", "change point", by_autosi(y, STEPS)),
        ]:
            case = {"peer": peer, "rule": rule, "p_value": p_value}
            cases.append(case | {"y": y.tolist(), "contrast": eta.tolist()})
    target = Path(__file__).parent.parent / "tests" / "files" / "peer_p_values.json"
    target.write_text(json.dumps({"X": X.tolist(), "penalty": PENALTY, "cases": cases}) + "\n")


if __name__ == "__main__":
    main()
