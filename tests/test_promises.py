"""The names that the user docs show, and the stored formats, stay. More may be added."""

import dataclasses
import inspect
import json
from importlib import import_module
from pathlib import Path

import openpyxl
import pytest

import ctrl_ransac_nb
from ctrl_ransac_nb import read_table
from ctrl_ransac_nb.tool.cli.command import main

FILES = Path(__file__).with_name("files")
ARGUMENTS = {
    "ctrl_ransac": """
        X y sigma cov weights residual_threshold max_trials min_samples subsets fit_intercept method
        tails alpha carve random_state n_jobs
    """,
    "selective_test": """
        select y contrast sigma cov df model carve random_state null tails method max_steps
    """,
    "after_outliers": """
        X y rule threshold sigma max_trials carve fit_intercept level random_state n_jobs
    """,
    "after_lasso": """
        X y penalty signs standardize sigma df carve fit_intercept level random_state n_jobs
    """,
    "after_stepwise": "X y steps sigma df carve fit_intercept level random_state n_jobs",
    "certify": "X y sigma weights fit_intercept alpha",
    "audit_ransac": "fitted X y sigma cov tails alpha n_jobs",
    "CtrlRANSACRegressor": """
        sigma cov residual_threshold max_trials min_samples fit_intercept tails alpha random_state
        n_jobs
    """,
    "find_anomalies": "X y sigma weights alpha by n_jobs",
    "scan_table": "frame alpha columns exclude by n_jobs",
    "read_table": """
        source sheet header_row columns categorical delimiter decimal dates encoding keep_rows
    """,
    "load_dataset": "name",
}
ATTRIBUTES = {
    "Result": """
        adjusted_p_values alpha anomalies carve certificate checks coef coefficients
        confidence_intervals confirmed exact feature_names inlier_mask intercept labels log_p_values
        method naive_p_values noise notes p_values plot plot_region position region
        residual_threshold sigma statistics std_errors subsets tails testable to_frame
    """,
    "SelectiveTest": """
        answer confidence_interval df exact log_p_value naive_p_value null p_value plot region
        statistic std_error tails
    """,
    "Coefficients": """
        exact joint_tests level notes penalty plot removed removed_labels selected sigma threshold
        to_frame
    """,
    "Certificate": """
        alpha certified checks coef feature_names intercept labels log_p_values notes p_values plot
        to_frame
    """,
    "Verdict": """
        alpha certificate checks events judge labels not_judged notes p_values plot rows suspects
        to_frame
    """,
    "Batch": "alpha events labels not_judged notes p_values plot rows shifted suspects to_frame",
    "Scan": "alpha judge labels notes plot rows to_frame",
}
IN_THE_LESSONS_AND_GUIDES = {
    "angles": """
        HalfCircle chi_p_value circle_through direction_of f_p_value region_on_grid share_above
        t_p_value
    """,
    "carving": "carved_interval carved_p carved_share_below split_p thin",
    "changes": "change_points cusum step_contrast",
    "cli.upload": "Form",
    "clusters": "cluster_contrast k_means",
    "conformal": "benjamini_hochberg conformal_p holm new_row_p tail_p",
    "estimates": "absolute_interval confidence_interval log_odds_below mean_with_share",
    "intervals": "EVERYWHERE Intervals",
    "line": "Line line_through",
    "polyhedra": "forward_stepwise lasso_polyhedron lasso_signs polyhedron_region",
    "ransac": "Trials draw_subsets inlier_cutoff prepare_trials ransac",
    "recursion": "count_table more_outliers_than",
    "refit": "coefficient_contrast cook_keeps cook_region cook_weights residuals where_positive",
    "regions": "crossings inlier_regions same_anomalies",
    "spacings": "gap_weight most_named n_gaps spacing_p spacings step_down table_p tail_scale",
    "statistic": "contrast naive_p_value standard_error",
    "ties": "first_best truncation_region",
    "tracing": "Moving Run traced_region",
    "truncated": "log_mass log_p_from_bands log_p_value split_into_bands",
    "union": "Counts compare_count only_best union_over_models",
    "union_bound": "log_p_by_listing log_price squared_error",
    "viz.example": "close_contest course_table diabetes penguins running_example",
    "viz.field": "power_of",
    "viz.widgets": """
        algebra along_line certificate circle cook explorer gaps lasso_plane naive_null new_row nile
        parabola penguin_clusters powers selection shares stretches table tie_rule trial truncation
        winner
    """,
}


@pytest.mark.parametrize("name", ARGUMENTS)
def test_the_documented_arguments(name):
    accepted = inspect.signature(getattr(ctrl_ransac_nb, name)).parameters
    assert set(ARGUMENTS[name].split()) <= set(accepted)


@pytest.mark.parametrize("name", ATTRIBUTES)
def test_the_documented_attributes(name):
    kind = getattr(ctrl_ransac_nb, name)
    fields = dataclasses.fields(kind) if dataclasses.is_dataclass(kind) else ()
    assert set(ATTRIBUTES[name].split()) <= {*dir(kind), *(field.name for field in fields)}


def test_the_names_that_the_lessons_and_guides_show():
    for module, names in IN_THE_LESSONS_AND_GUIDES.items():
        assert set(names.split()) <= set(dir(import_module(f"ctrl_ransac_nb.{module}")))


ROW = "row label value expected low high p_value basis odd_feature"
JSON_FIELDS = {
    "--example hills --coefficients": {
        "": """
            format_version settings exact intercept coef coefficients anomalies certified checks
            tests_run notes verdict
        """,
        "settings": """
            alpha by carve cautious error features fit_intercept formula label max_trials method
            min_samples n_rows noise reference residual_threshold response seed sigma tails test
            weights
        """,
        "anomalies": """
            row label statistic std_error p_value log_p_value holm_p_value naive_p_value testable
            confirmed ci_low ci_high certificate_p_value certified
        """,
        "certified": "row label p_value log_p_value residual",
        "checks": "curvature spread tails consensus",
        "coefficients": "level exact n_removed notes terms joint_tests",
        "coefficients terms": "term estimate std_error naive_p_value p_value low high",
        "verdict": """
            rows suspects events nearest_misses n_judged not_judged summary rule notes line_fits
        """,
        "verdict suspects": ROW,
    },
    "--example telef": {"verdict rows": ROW},
    "--example engel": {
        "checks spread": "passed message remedies",
        "checks spread remedies": "option value",
        "verdict nearest_misses": ROW,
    },
    "groups.csv --response y --by sensor --coefficients": {
        "groups": """
            group n_rows tested notes sigma residual_threshold max_trials min_samples intercept coef
            coefficients
        """,
        "anomalies": "group",
        "certified": "group",
        "verdict rows": "group",
    },
    "groups.csv --response y --coefficients": {
        "coefficients joint_tests": "term df naive_p_value p_value",
    },
    "groups.csv --response y --reference groups.csv": {
        "verdict": "shifted",
        "verdict rows": f"{ROW} row_p_value reason",
    },
    "cases/stuck_sensor.csv --response temp --test verdict": {
        "verdict events": "first last peak label kind status p_value description",
    },
    "cases/stuck_sensor.csv": {
        "": "format_version settings summary notes cells events",
        "settings": "alpha by cautious columns exclude label n_rows reference test",
        "cells": "row label column value expected low high p_value status note",
        "events": "column kind status first last n_cells description",
    },
}


@pytest.mark.parametrize("flags", JSON_FIELDS)
def test_the_fields_of_the_json(flags, capsys, monkeypatch):
    monkeypatch.chdir(FILES)
    assert main([*flags.split(), "--format", "json"]) == 0
    document = json.loads(capsys.readouterr().out)
    assert document["format_version"] == 1
    for path, fields in JSON_FIELDS[flags].items():
        found = document
        for key in path.split():
            found = found[key][0] if isinstance(found[key], list) else found[key]
        assert set(fields.split()) <= set(found), path


@pytest.mark.filterwarnings("ignore:Using sheet")
@pytest.mark.parametrize("release", ["dfb66f8", "ecdc6e4"])
def test_a_workbook_that_a_release_marked(release, command, tmp_path):
    """B12 and B22 were marked. Once B12 is mended, only the user's own comment is left on it."""
    marked, mended = FILES / "marked" / f"{release}.xlsx", tmp_path / "mended.xlsx"
    book = openpyxl.load_workbook(marked)
    assert read_table(marked).kg.tolist() == [cell.value for cell in book["lambs"]["B"][1:]]
    book["lambs"]["B12"].value /= 10
    book.save(mended)
    for source, wrong in [(marked, ["B12", "B22"]), (mended, ["B22"])]:
        assert command(source, "--output", tmp_path / "again.xlsx")[0] == 0
        sheet, *_, findings = openpyxl.load_workbook(tmp_path / "again.xlsx")
        assert [*sheet.values] == [*openpyxl.load_workbook(source)["lambs"].values]
        assert sorted(cell.value for cell in findings["A"][1:]) == wrong
        assert [cell.coordinate for cell in sheet["B"] if cell.fill.fill_type] == wrong
        assert sheet["A2"].comment.text == "Born early."
        assert sheet["B22"].comment.text.count("Anomaly") == 1
        assert sheet["B12"].comment.text.startswith("Weighed twice.")
        assert sheet["B12"].comment.text.count("Anomaly") == ("B12" in wrong)
