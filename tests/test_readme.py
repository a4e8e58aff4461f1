"""The README and the demo. The README's examples run as the notebook nbs/readme.ipynb."""

import re
import subprocess
import sys

import ctrl_ransac_nb
from project import ROOT

README = (ROOT / "README.md").read_text(encoding="utf-8")


def in_order(text, *words):
    places = [text.index(word) for word in words]
    return places == sorted(places)


def test_every_link_leads_to_a_file():
    targets = re.findall(r"\]\(([^)#]+)", README)
    assert len(targets) > 10 and not [name for name in targets if not (ROOT / name).is_file()]


def test_the_paper_comes_first_everywhere():
    demo = subprocess.check_output([sys.executable, ROOT / "scripts/demo.py"], text=True)
    first_part = demo[: demo.index("2. Why")]
    assert in_order(first_part, "Knock Hill", "Bens of Jura", "Two Breweries", "Black Hill")
    assert in_order(demo, "ctrl_ransac(", "lemma", "selective_test(", "table tool")
    assert in_order(README, "![", "make test", "ctrl_ransac(", "Lemma", "selective_test(", "xlsx")
    assert in_order(ctrl_ransac_nb.__doc__, "ctrl_ransac", "lemma", "selective_test", "scan_table")
    start = (ROOT / "nbs/guide/quick_start.ipynb").read_text(encoding="utf-8")
    assert in_order(start, "ctrl_ransac(", "lemma", "selective_test(", "find_anomalies(")
