"""Workers and a real Dask cluster give the serial answer, and the data travel once."""

from pathlib import Path

import numpy as np
import pytest
from distributed import Client, LocalCluster
from joblib import parallel_config
from sklearn.linear_model import RANSACRegressor

from ctrl_ransac_nb import audit_ransac, ctrl_ransac
from ctrl_ransac_nb.engine.ransac.row_tests import LineTests
from ctrl_ransac_nb.studies.generators import simulate
from ctrl_ransac_nb.studies.paper import DEFAULTS, synthetic
from ctrl_ransac_nb.studies.runner import Study, run_study

SAMPLE = simulate(50_000, 2, np.random.default_rng(0), shift=6)


def answer(**options):
    result = ctrl_ransac(SAMPLE.X, SAMPLE.y, sigma=1.0, max_trials=20, **options)
    assert len(result.anomalies) > 4 * result._tests.block_size
    return result


@pytest.fixture(scope="module")
def client():
    with (
        LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
        ) as cluster,
        Client(cluster) as client,
    ):
        yield client


def test_workers_change_nothing():
    serial, parallel = answer(), answer(n_jobs=2)
    assert np.array_equal(serial.log_p_values, parallel.log_p_values)
    assert np.array_equal(serial.confidence_intervals(), parallel.confidence_intervals())


def test_a_cluster_gets_the_data_once(client, monkeypatch):
    expected, sent = answer().log_p_values, []
    monkeypatch.setattr(
        LineTests, "__getstate__", lambda self: sent.append(1) or self.__dict__, raising=False
    )
    with parallel_config(backend="dask"):
        assert np.array_equal(answer().log_p_values, expected)
    assert len(sent) == 1


def test_a_study_runs_on_a_cluster(client, tmp_path):
    study = Study("small", synthetic, [DEFAULTS | {"n": 30, "repetitions": 120}])

    def executed():
        return sum(client.run(lambda dask_worker: dask_worker.state.executed_count).values())

    before = executed()
    with parallel_config(backend="dask"):
        remote = run_study(study, tmp_path / "remote")
    assert executed() > before and remote.equals(run_study(study, tmp_path / "local"))


def test_groups_run_on_a_cluster(client, document):
    arguments = (
        Path(__file__).with_name("files") / "groups.csv",
        "--response",
        "y",
        "--by",
        "sensor",
    )
    before = sum(client.run(lambda dask_worker: dask_worker.state.executed_count).values())
    with parallel_config(backend="dask"):
        remote = document(*arguments)
    assert sum(client.run(lambda dask_worker: dask_worker.state.executed_count).values()) > before
    assert remote == document(*arguments)


def test_workers_change_no_audit():
    X, y = SAMPLE.X[:2000], SAMPLE.y[:2000]
    fitted = RANSACRegressor(random_state=0).fit(X, y)
    serial, parallel = (audit_ransac(fitted, X, y, n_jobs=n_jobs) for n_jobs in (1, 2))
    assert len(serial.anomalies) > serial._tests.block_size
    assert np.array_equal(serial.log_p_values, parallel.log_p_values)
