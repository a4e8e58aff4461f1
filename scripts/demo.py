"""`make demo`: the hill races through the paper's test, a rule of our own, and the table tool."""

import numpy as np

from ctrl_ransac_nb import ctrl_ransac, load_dataset, selective_test
from ctrl_ransac_nb.tool.cli.command import main

X, y = load_dataset("hills")

print("1. CTRL-RANSAC, on the record times of 35 Scottish hill races: ctrl_ransac(X, y)\n")
result = ctrl_ransac(X, y)
print(result)
print("""
2. Why it works: lessons 0 to 10 derive each lemma. Open them with make course.

3. A rule of your own, with the same sigma: selective_test(select, y, contrast, sigma=...)
""")

columns = np.c_[np.ones(len(X)), X]
to_residuals = np.eye(len(X)) - columns @ np.linalg.pinv(columns)
test = selective_test(
    lambda times: np.argmax(abs(to_residuals @ times)),
    y,
    lambda row: to_residuals[row],
    sigma=result.sigma,
)
print(f"The largest residual of least squares is that of {X.index[test.answer]}.\n{test}")

print("\n4. The table tool, which needs no sigma: ctrl-ransac --example hills\n", flush=True)
raise SystemExit(main(["--example", "hills"]))
