"""A short check of an installed package, as a user would run it: `python tests/smoke.py`.

It needs only the sklearn extra. CI runs it at the oldest declared versions, and on Windows.
"""

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from joblib import parallel_config
from sklearn.linear_model import RANSACRegressor

from ctrl_ransac_nb import (
    CtrlRANSACRegressor,
    audit_ransac,
    certify,
    ctrl_ransac,
    find_anomalies,
    load_dataset,
    read_table,
    scan_table,
    selective_test,
)

FILES = Path(__file__).with_name("files")


def command(*words):
    program = shutil.which("ctrl-ransac", path=Path(sys.executable).parent) or "ctrl-ransac"
    return json.loads(subprocess.check_output([program, *map(str, words), "--format", "json"]))


def main():
    X, y = load_dataset("hills")
    assert certify(X, y).certified.tolist() == ctrl_ransac(X, y).confirmed.tolist() == [6, 17, 32]
    assert 17 in certify("log(time) ~ log(dist) + log(climb)", X.join(y), weights="dist").certified
    assert 17 in CtrlRANSACRegressor().fit(X, y).result_.confirmed
    for seed in range(20):  # a badly scaled column is fitted differently before scikit-learn 1.9
        for table in (X, X * [1e-4, 1e3], X.assign(long=1.0 * (X.dist > 7))):
            fitted = RANSACRegressor(random_state=seed).fit(table, y)
            assert (audit_ransac(fitted, table, y).inlier_mask == fitted.inlier_mask_).all()

    history = find_anomalies("time ~ dist + climb", X.join(y))
    assert sorted(history.suspects) == [6, 17, 32]
    assert history.judge(X.assign(time=10 * y)[:1]).rows.tolist() == [0]
    assert (
        command(FILES / "cases/december.csv", "--response", "y")["verdict"]["rows"][0]["row"] == 36
    )
    assert len(command(FILES / "cases/missing_cells.csv")["cells"]) == 5
    assert command(FILES / "cases/stuck_sensor.csv")["events"][0]["kind"] == "stuck"
    assert len(scan_table(read_table(FILES / "cases/words_only.csv")).rows) == 3
    assert 0.06 < selective_test(np.argmax, [0.3, 3.1, 2.2], [0, 1, 0], sigma=1).p_value < 0.08
    clipped = selective_test(lambda y: y.clip(0).argmax(), [0.3, 3.1, 2.2], [0, 1, 0], sigma=1)
    scaled = selective_test(lambda y: np.argmax(y / y.std()), [0.3, 3.1, 2.2], [0, 1, 0], sigma=1)
    assert np.isclose(clipped.p_value, scaled.p_value)
    for name in ("table.ods", "merged_category.xlsx"):
        assert len(read_table(FILES / name, keep_rows=True)) > 5

    rows = np.random.default_rng(0).normal(size=(60_000, 2))
    with parallel_config("multiprocessing"):
        assert len(ctrl_ransac(*rows.T, n_jobs=2).anomalies) > 2048

    for name in ("merged_header.xlsx", "month_year.csv", "total_then_average.csv", "aligned.txt"):
        assert command(FILES / name, "--response", "y", "--sigma", 1)["certified"][0]["row"] == 5
    with tempfile.TemporaryDirectory() as folder:
        source, back = Path(folder, "long.csv"), Path(folder, "back.xlsx")
        pd.DataFrame(rows[:1000], columns=["x", "y"]).assign(site=list("ab") * 500).to_csv(source)
        found = command(
            source,
            "--response",
            "y",
            "--by",
            "site",
            "--output",
            back,
            "--report",
            Path(folder, "r.html"),
        )
        assert len(found["groups"]) == 2 and np.allclose(
            read_table(back, columns=["y"]).y, rows[:1000, 1]
        )
    print("The smoke test passed.")


if __name__ == "__main__":
    main()
