"""One reveal.js deck for each lesson, from the cells of its notebook that are tagged "slide".

A cell is a heading and some Markdown. Paragraphs that start with these words have a meaning:

    Picture: a call of a function in viz.lessons or viz.field
    Sliders: the name of an exhibit
    Answer:  what appears once the room has answered the slide's question
    Notes:   what the lecturer says

The items of a numbered list appear one at a time.
"""

import base64
import io
import json
import re
from dataclasses import dataclass
from html import escape
from pathlib import Path

from ctrl_ransac_nb.viz import field, lessons
from project import is_slide, source_of
from site_sliders import exhibit_html
from teach_blocks import MATHS, prose_html, read_lesson

_MARKED = re.compile(r"(?ms)^(Picture|Sliders|Answer|Notes): (.*?)(?:\n\n|\Z)")
_DOTS_PER_INCH = 155  # a figure is 8 inches wide, and so fills the slide


@dataclass(frozen=True)
class Slide:
    title: str
    body: str
    picture: str = ""
    sliders: str = ""
    answer: str = ""
    notes: str = ""

    def html(self) -> str:
        parts = [prose_html(f"## {self.title}"), prose_html(self.body)]
        parts[1] = re.sub(
            r"(?s)<ol>.*?</ol>",
            lambda steps: steps[0].replace("<li>", '<li class="fragment">'),
            parts[1],
        )
        if self.picture:
            parts.append(_picture(self.picture))
        if self.sliders:
            parts.append(exhibit_html(self.sliders, self.title))
        if self.answer:
            parts.append(f'<div class="fragment answer">{prose_html(self.answer)}</div>')
        kind = "shown" if self.picture or self.sliders else "question" if self.answer else "told"
        notes = f'<aside class="notes">{prose_html(self.notes)}</aside>' if self.notes else ""
        body = f'<div class="body">{"".join(parts[1:])}</div>'
        return f'<section class="{kind}">{parts[0]}{body}{notes}</section>'


def _picture(call: str) -> str:
    frame = eval(call, {"lessons": lessons, "field": field})
    frame.figure.savefig(png := io.BytesIO(), format="png", dpi=_DOTS_PER_INCH)
    content = base64.b64encode(png.getvalue()).decode()
    caption = escape(frame.caption)
    image = f'<img alt="{caption}" src="data:image/png;base64,{content}">'
    return f'{image}<p class="caption">{caption}</p>'


def read_slides(path: Path) -> list[Slide]:
    slides = []
    for cell in filter(is_slide, json.loads(path.read_text(encoding="utf-8"))["cells"]):
        title, _, rest = source_of(cell).partition("\n")
        marked = {word.lower(): text.strip() for word, text in _MARKED.findall(rest)}
        slides.append(Slide(title.lstrip("# "), _MARKED.sub("", rest).strip(), **marked))
    return slides


def deck(path: Path) -> str:
    """A lesson's slides, as a page for the folder `slides`."""
    title, line, _ = read_lesson(path)
    first = f'<section class="title"><h1>{escape(title)}</h1>{prose_html(line)}</section>'
    sections = first + "".join(slide.html() for slide in read_slides(path))
    return f"""<!doctype html>
<html lang="en"><head><meta charset="utf-8"><title>{escape(title)}</title>
<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">
<link rel="stylesheet" href="../assets/reveal/dist/reveal.css">{MATHS.format(up="../")}</head>
<body><div class="reveal"><div class="slides">{sections}</div></div>
<script src="../assets/reveal/dist/reveal.js"></script>
<script src="../assets/reveal/plugin/notes/notes.js"></script>
<script>Reveal.initialize({{width: 1280, height: 720, center: false, display: "flex", hash: true,
controls: false, slideNumber: "c/t", transition: "none", plugins: [RevealNotes]}})</script>
</body></html>"""
