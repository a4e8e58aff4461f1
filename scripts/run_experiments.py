"""Regenerate the tables in nbs/studies/results. If interrupted, run it again to resume."""

import argparse
import sys

from ctrl_ransac_nb.studies.certificate import CERTIFICATE_STUDIES
from ctrl_ransac_nb.studies.paper import PAPER_STUDIES
from ctrl_ransac_nb.studies.practice import PRACTICE_STUDIES
from ctrl_ransac_nb.studies.real_tables import REAL_STUDIES
from ctrl_ransac_nb.studies.runner import run_study
from project import ROOT

STUDIES = PAPER_STUDIES | PRACTICE_STUDIES | CERTIFICATE_STUDIES | REAL_STUDIES


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"default: all of {', '.join(STUDIES)}")
    parser.add_argument("--jobs", type=int, default=-1, help="workers (default: all cores)")
    args = parser.parse_args()
    if unknown := set(args.names) - set(STUDIES):
        parser.error(f"there is no study {unknown.pop()!r}; choose from {', '.join(STUDIES)}")
    for name in args.names or STUDIES:
        study, target = STUDIES[name], ROOT / "nbs" / "studies" / "results" / f"{name}.csv"
        # Timed runs go one at a time, so that they do not compete for the processor.
        table = run_study(study, ROOT / ".cache" / "experiments", 1 if study.timed else args.jobs)
        table.to_csv(target, index=False, float_format="%.6g")
        print(f"Wrote {target.relative_to(ROOT)}", flush=True)


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        sys.exit("\nInterrupted. Run it again to resume.")
