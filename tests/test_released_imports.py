"""Students hold copies of released lessons, guides and studies, so what those import must stay."""

from importlib import import_module

IMPORTS = {
    "": """
        Certificate CtrlRANSACRegressor Result audit_ransac certify ctrl_ransac load_dataset
        read_table find_anomalies Verdict Batch scan_table Scan selective_test SelectiveTest
    """,
    ".carving": "carved_p split_p thin",
    ".changes": "change_points cusum step_contrast",
    ".cli.command": "_parser main",
    ".cli.upload": "Form",
    ".clusters": "cluster_contrast k_means",
    ".conformal": "benjamini_hochberg conformal_p holm new_row_p tail_p",
    ".engine.multiplicity": "adjust_log_p",
    ".estimates": "confidence_interval log_odds_below mean_with_share",
    ".intervals": "EVERYWHERE Intervals NOWHERE",
    ".line": "Line line_through",
    ".polyhedra": "forward_stepwise lasso_polyhedron lasso_signs polyhedron_region",
    ".ransac": "Floats Ints Mask Trials draw_subsets inlier_cutoff prepare_trials ransac",
    ".recursion": "count_table",
    ".regions": "crossings inlier_regions same_anomalies",
    ".spacings": "gap_weight most_named n_gaps spacing_p spacings step_down table_p tail_scale",
    ".statistic": "contrast naive_p_value standard_error",
    ".studies.baselines": "PAPER_METHODS",
    ".studies.certificate": "CERTIFICATE_STUDIES",
    ".studies.charts": "LOOKS draw_rates select shared_legend with_band",
    ".studies.generators": "blood_pressure",
    ".studies.paper": "DEFAULTS PAPER_STUDIES",
    ".studies.practice": "PRACTICE_STUDIES",
    ".studies.real_tables": "REAL_STUDIES",
    ".studies.runner": "check_slice",
    ".studies.scans": "SCAN_STUDIES",
    ".studies.series": "SERIES_STUDIES",
    ".ties": "truncation_region",
    ".tracing": "Moving Run traced_region",
    ".truncated": "log_mass log_p_value",
    ".union": "Counts only_best union_over_models",
    ".union_bound": "log_p_by_listing log_price log_tail squared_error",
    ".viz.example": "close_contest course_table diabetes penguins running_example",
    ".viz.field": "batting lasso_plane nile penguin_clusters power_of powers stretches winner",
    ".viz.lessons": """
        algebra along_line competition example_density example_region naive_null outlier_count
        parabola statistics certificate shares gaps new_row
        payoff rivals selection_event table tie_rule trial truncation union
    """,
    ".viz.style": "BLUE GREEN GREY ORANGE PINK PLUM SKY axes legend_above mark",
    ".viz.widgets": """
        algebra along_line explore explorer naive_null parabola selection table tie_rule trial
        truncation union certificate shares gaps new_row
        lasso_plane nile penguin_clusters powers stretches winner
    """,
}


def test_every_released_import_works():
    for module, names in IMPORTS.items():
        assert all(hasattr(import_module("ctrl_ransac_nb" + module), n) for n in names.split())
