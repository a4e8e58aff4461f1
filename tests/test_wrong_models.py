"""Where the straight line with normal noise is clearly wrong, nothing that rests on it is given."""

import io

import numpy as np
import pandas as pd
import pytest

from ctrl_ransac_nb import certify, load_dataset

ENGEL = load_dataset("engel")
LINEAR = ["p_value", "confirmed", "certificate_p_value", "certified"]


def test_engel_has_no_certified_row_and_is_told_why():
    found = certify(*ENGEL)
    assert found.withheld and not len(found.certified) and (found.p_values == 1).all()
    assert found.to_frame().empty and found.checks["spread"].passed is False
    assert "spread clearly fails" in found.notes[0] and "find_anomalies" in repr(found)
    table, mended = ENGEL.X.join(ENGEL.y), "foodexp ~ income + I(income**2)"
    assert not certify(mended, table, weights="1 / income**2").withheld


def test_exponential_noise_seldom_alarms():
    rng = np.random.default_rng(0)
    tables = [(rng.normal(size=200), rng.exponential(size=200)) for _ in range(60)]
    assert sum(len(certify(x, x + noise).certified) > 0 for x, noise in tables) <= 3


def test_missed_anomalies_fail_a_check_but_seldom_withhold():
    tables = np.random.default_rng(0).normal(size=(60, 2, 150))
    found = [certify(x, x + noise + 4 * (np.arange(150) < 30), sigma=1) for x, noise in tables]
    assert sum(each.checks["spread"].passed is False for each in found) > 50
    assert sum(each.withheld for each in found) <= 6


def test_a_sigma_that_is_far_too_small_certifies_nothing():
    x, noise = np.random.default_rng(0).normal(size=(2, 300))
    assert certify(x, x + noise, sigma=0.5).withheld


@pytest.fixture
def outputs(command, tmp_path):
    def outputs(table, *flags):
        flags = ["--response", "foodexp", *flags, "--output", tmp_path / "out.csv"]
        code, listed, _ = command(table.to_csv(index=False), *flags, "--format", "csv")
        assert code == 0
        return pd.read_csv(io.StringIO(listed)), pd.read_csv(tmp_path / "out.csv")

    return outputs


def test_the_csv_and_the_output_withhold_what_the_text_does(outputs):
    table = ENGEL.X.join(ENGEL.y)
    table.loc[table.index[10], "foodexp"] *= 10
    listed, handed_back = outputs(table)
    assert listed.row.tolist() == [11] and listed[LINEAR].isna().all(axis=None)
    assert set(handed_back.verdict) == {"not tested"} and handed_back.selective_p_value.isna().all()
    listed, handed_back = outputs(table, "--test", "selective")
    assert listed.confirmed.any() and "confirmed" in set(handed_back.verdict)


def test_each_group_is_withheld_by_itself(outputs):
    x, noise = np.random.default_rng(0).normal(size=(2, 80))
    straight = pd.DataFrame({"income": x, "foodexp": x + noise + 12 * (np.arange(80) == 4)})
    table = pd.concat([straight.assign(site="a"), ENGEL.X.join(ENGEL.y).assign(site="b")])
    listed, handed_back = outputs(table, "--by", "site")
    assert set(listed.group) == {"a"} and listed.row[listed.certified].tolist() == [5]
    assert handed_back.verdict[4] == "certified" and set(handed_back.verdict[80:]) == {"not tested"}
