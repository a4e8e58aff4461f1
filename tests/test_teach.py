"""The teaching kit (make teach): marks, slides and the book."""

import re
from copy import deepcopy

import pytest
from pypdf import PdfReader

from mark import ASSIGNMENTS, mark, read, with_roles, write
from project import ROOT
from teach_blocks import LESSONS, read_lesson

pytestmark = pytest.mark.browser
KIT = ROOT / "_docs" / "teach"
# One plausible slip in each: the naive tail, no covariance, no 1 in the rank, all the rows.
SLIPS = {
    "1_selection": ("norm.sf(abs(observed)) / norm.sf(edge)", "2 * norm.sf(abs(observed))"),
    "2_lines_and_regions": ("cov @ eta / (eta @ cov @ eta)", "eta / (eta @ eta)"),
    "3_whole_tables": ("(1 + np.sum(history >= score))", "np.sum(history >= score)"),
    "4_project": (
        "np.linalg.pinv(X[inlier_mask])[column]",
        "np.linalg.pinv(X)[column, inlier_mask]",
    ),
}


@pytest.mark.parametrize("path", ASSIGNMENTS, ids=lambda path: path.stem)
def test_the_solution_the_blank_and_a_slip_are_marked(path, tmp_path):
    blank = KIT / "assignments" / path.name
    right, slip = SLIPS[path.stem]
    assert right not in blank.read_text() and "SOLUTION" not in blank.read_text()
    wrong, cheat = deepcopy(solved := with_roles(path)), read(blank)
    for cell in wrong.cells:
        cell.source = cell.source.replace(right, slip)
    for cell in cheat.cells:
        cell.source = re.sub(r"(?s)^# Check.*", "pass", cell.source)
    files = [tmp_path / f"{name}.ipynb" for name in ("solved", "wrong", "cheat")]
    for notebook, file in zip((solved, wrong, cheat), files, strict=True):
        write(notebook, file)
    full, some, cheated, none = (marks / most for _, marks, most in mark([*files, blank]))
    assert full == 1 and 0 < some < 1 and cheated == none == 0


# The elements that cross the slide's edge, or that hide part of themselves.
OVER_THE_EDGE = """() => {
    const slide = Reveal.getCurrentSlide(), frame = slide.getBoundingClientRect();
    return [...slide.querySelectorAll('h1, h2, p, li, pre, img, .katex-display .base')]
        .filter(node => {
            const box = node.getBoundingClientRect();
            return box.bottom > frame.bottom || box.right > frame.right || box.left < frame.left;
        })
        .map(node => node.textContent.slice(0, 60));
}"""
UNTYPESET = """() => {
    const copy = document.querySelector('.slides').cloneNode(true);
    copy.querySelectorAll('.katex, pre, code').forEach(node => node.remove());
    return copy.textContent.match(/.{0,20}(\\$|\\\\[a-z]|\\*\\*|\\]\\().{0,20}/g);
}"""


def test_every_slide_fits_with_no_network(page):
    page.context.set_offline(True)
    faults = []
    page.on("requestfailed", lambda request: faults.append(request.url))
    for lesson in LESSONS:
        page.goto((KIT / "slides" / f"{lesson.stem}.html").as_uri())
        page.wait_for_function("Reveal.isReady()")
        assert page.locator(".katex").count() and page.locator("img").count()
        faults += page.evaluate(UNTYPESET) or []
        for number in range(page.evaluate("Reveal.getTotalSlides()")):
            page.evaluate(f"Reveal.slide({number}); document.fonts.ready")
            faults += [(lesson.stem, number, text) for text in page.evaluate(OVER_THE_EDGE)]
    assert not faults, str(faults)


def test_the_contents_give_each_lessons_page():
    pages = PdfReader(KIT / "course.pdf").pages
    contents = "".join(pages[0].extract_text().split(" "))
    for lesson in LESSONS:
        title = read_lesson(lesson)[0].replace(" ", "")
        first = pages[int(re.search(re.escape(title) + r"(\d+)", contents)[1]) - 1]
        assert first.extract_text().replace(" ", "").startswith(title)
    assert sum(len(page.images) for page in pages) >= 2 * len(LESSONS) - 1
