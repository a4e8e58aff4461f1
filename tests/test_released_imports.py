"""Students hold copies of released lessons and guide pages, so what those import must stay."""

from importlib import import_module

IMPORTS = {
    "": """
        Certificate CtrlRANSACRegressor Result audit_ransac certify ctrl_ransac load_dataset
        read_table find_anomalies Verdict Batch
    """,
    ".cli.command": "_parser main",
    ".cli.upload": "Form",
    ".conformal": "benjamini_hochberg conformal_p holm new_row_p tail_p",
    ".engine.multiplicity": "adjust_log_p",
    ".intervals": "EVERYWHERE Intervals NOWHERE",
    ".line": "Line line_through",
    ".ransac": "Floats Ints Mask Trials draw_subsets inlier_cutoff prepare_trials ransac",
    ".recursion": "count_table",
    ".regions": "crossings inlier_regions same_anomalies",
    ".spacings": "gap_weight most_named n_gaps spacing_p spacings step_down table_p tail_scale",
    ".statistic": "contrast standard_error",
    ".studies.generators": "blood_pressure",
    ".ties": "truncation_region",
    ".truncated": "log_p_value",
    ".union": "Counts only_best union_over_models",
    ".union_bound": "log_p_by_listing log_price log_tail squared_error",
    ".viz.example": "close_contest running_example",
    ".viz.lessons": """
        algebra along_line competition example_density example_region naive_null outlier_count
        parabola statistics certificate shares gaps new_row
        payoff rivals selection_event table tie_rule trial truncation union
    """,
    ".viz.style": "BLUE GREY SKY axes legend_above mark",
    ".viz.widgets": """
        algebra along_line explore explorer naive_null parabola selection table tie_rule trial
        truncation union certificate shares gaps new_row
    """,
}


def test_every_released_import_works():
    for module, names in IMPORTS.items():
        assert all(hasattr(import_module("ctrl_ransac_nb" + module), n) for n in names.split())
