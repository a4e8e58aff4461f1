"""The teaching kit (make teach): slides and the book."""

import re

import numpy as np
import pytest
from pypdf import PdfReader

import build_teach
from project import ROOT
from teach_blocks import LESSONS, read_lesson
from teach_slides import read_slides

pytestmark = pytest.mark.browser
KIT = ROOT / "_docs" / "teach"


def n_words(slide):
    text = " ".join([slide.title, slide.body, slide.answer])
    return len(
        re.findall(r"[A-Za-z][\w'-]*", re.sub(r"(?s)```.*?```|\$\$.*?\$\$|\$.*?\$|`.*?`", "", text))
    )


def test_slides_are_short_and_have_pictures_notes_and_a_question():
    decks = list(map(read_slides, LESSONS))
    median, ninth = np.quantile([n_words(slide) for deck in decks for slide in deck], [0.5, 0.9])
    assert median <= 25 and ninth <= 45
    assert np.mean([bool(s.picture or s.sliders) for deck in decks for s in deck]) >= 0.44
    for deck in decks:
        assert 10 <= len(deck) <= 14 and all(slide.notes for slide in deck)
        assert any(slide.answer for slide in deck) and any(slide.sliders for slide in deck)
    assert "Notes: " not in (KIT.parent / f"{LESSONS[0].stem}.html").read_text(encoding="utf-8")


def test_a_missing_program_is_named(monkeypatch):
    monkeypatch.setenv("PATH", "")
    monkeypatch.delenv("CHROMIUM", raising=False)
    with pytest.raises(SystemExit, match="needs npm.*Chromium"):
        build_teach.check_programs()


# The elements that cross the slide's edge, or that hide part of themselves.
OVER_THE_EDGE = """() => {
    const slide = Reveal.getCurrentSlide(), frame = slide.getBoundingClientRect();
    return [...slide.querySelectorAll('h1, h2, p, li, pre, img, .katex-display .base')]
        .filter(node => !node.closest('aside'))
        .filter(node => {
            const box = node.getBoundingClientRect();
            return box.bottom > frame.bottom || box.right > frame.right || box.left < frame.left;
        })
        .map(node => node.textContent.slice(0, 60));
}"""
UNTYPESET = """() => {
    const copy = document.querySelector('.slides').cloneNode(true);
    copy.querySelectorAll('.katex, pre, code, script').forEach(node => node.remove());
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
            if (slider := page.locator(".present input[type=range]").first).count():
                before = (picture := page.locator(".present img")).get_attribute("src")
                slider.press("ArrowRight")
                assert picture.get_attribute("src") != before, (lesson.stem, number)
    assert not faults, str(faults)


def test_the_contents_give_each_lessons_page():
    pages = PdfReader(KIT / "course.pdf").pages
    contents = "".join(pages[0].extract_text().split(" "))
    for lesson in LESSONS:
        title = read_lesson(lesson)[0].replace(" ", "")
        first = pages[int(re.search(re.escape(title) + r"(\d+)", contents)[1]) - 1]
        assert first.extract_text().replace(" ", "").startswith(title)
    assert sum(len(page.images) for page in pages) >= 2 * len(LESSONS) - 1
