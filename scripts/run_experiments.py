"""Regenerate the tables in nbs/studies/results. If interrupted, run it again to resume."""

import argparse
import sys
from pathlib import Path

import pandas as pd

from ctrl_ransac_nb.studies.certificate import CERTIFICATE_STUDIES
from ctrl_ransac_nb.studies.matching import POINT_STUDIES
from ctrl_ransac_nb.studies.models import MODEL_STUDIES
from ctrl_ransac_nb.studies.paper import PAPER_STUDIES
from ctrl_ransac_nb.studies.practice import PRACTICE_STUDIES
from ctrl_ransac_nb.studies.real_tables import REAL_STUDIES
from ctrl_ransac_nb.studies.robust import ROBUST_STUDIES
from ctrl_ransac_nb.studies.runner import run_study
from ctrl_ransac_nb.studies.scans import SCAN_STUDIES
from ctrl_ransac_nb.studies.selected import SELECTED_STUDIES
from ctrl_ransac_nb.studies.series import SERIES_STUDIES, labelled_series
from project import ROOT

STUDIES = PAPER_STUDIES | PRACTICE_STUDIES | CERTIFICATE_STUDIES | REAL_STUDIES
STUDIES |= SERIES_STUDIES | SCAN_STUDIES | SELECTED_STUDIES | ROBUST_STUDIES | MODEL_STUDIES
STUDIES |= POINT_STUDIES
RESULTS = ROOT / "nbs" / "studies" / "results"


def save(table: pd.DataFrame, name: str) -> None:
    table.to_csv(target := RESULTS / f"{name}.csv", index=False, float_format="%.6g")
    print(f"Wrote {target.relative_to(ROOT)}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"default: all of {', '.join(STUDIES)}")
    parser.add_argument("--jobs", type=int, default=-1, help="workers (default: all cores)")
    parser.add_argument("--series", type=Path, metavar="FOLDER", help="score these labelled series")
    args = parser.parse_args()
    if unknown := set(args.names) - set(STUDIES):
        parser.error(f"there is no study {unknown.pop()!r}; choose from {', '.join(STUDIES)}")
    if args.series:
        save(labelled_series(args.series), "labelled_series")
    for name in args.names or ([] if args.series else STUDIES):
        # Timed runs go one at a time, so that they do not compete for the processor.
        n_jobs = 1 if STUDIES[name].timed else args.jobs
        save(run_study(STUDIES[name], ROOT / ".cache" / "experiments", n_jobs), name)


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        sys.exit("\nInterrupted. Run it again to resume.")
