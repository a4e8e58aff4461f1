"""One reveal.js deck for each lesson. A slide is one figure, one function, or one step of prose."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from html import escape
from itertools import takewhile
from pathlib import Path

from teach_blocks import MATHS, Block, prose_html, read_lesson

# What fits under a heading at the sizes in teach.css. The browser test holds every slide to it.
SLIDE_LINES, PROSE_LINES, PROSE_WIDTH, CODE_LINES = 14, 10.5, 84, 21


def _height(block: Block) -> float:
    """About how many lines of prose a block takes."""
    if block.kind == "picture":
        return 9  # it takes whatever is left, and needs this much
    if block.kind != "prose":
        return 0.64 * len(block.text.splitlines()) + 0.8
    if "$$" in block.text:
        return 3 + math.ceil(len(re.sub(r"(?s)\$\$.*?\$\$", "", block.text)) / PROSE_WIDTH)
    shown = re.sub(r"\\[a-zA-Z]+ ?", "x", re.sub(r"\]\([^)]*\)|[${}^_*]", "", block.text))
    items = re.split(r"\n(?=- |\d\. )", shown)
    return 0.5 + sum(math.ceil(len(item) / PROSE_WIDTH) + 0.2 for item in items)


def _code_slides(block: Block) -> Iterator[Block]:
    """The code without its doctests and imports, cut at empty lines into pieces that fit."""
    code, piece = re.sub(r'(?s)\n\n *>>>.*?\n *"""', '"""', block.text), ""
    code = re.sub(r"(?m)^(from|import) .*\n+", "", code)
    for part in re.split(r"\n\n+(?= *(?:def|class|@))", code):
        if piece and (piece + part).count("\n") + 3 > CODE_LINES:
            yield replace(block, text=piece)
            piece = ""
        piece += f"\n\n{part}" if piece else part
    yield replace(block, text=piece)


def _for_slides(blocks: list[Block]) -> Iterator[tuple[str, Block]]:
    """The blocks that a lecture shows, each with its heading."""
    heading, since, has_result = "", 0, False
    for place, block in enumerate(blocks):
        since += 1
        if block.kind == "heading":
            section = takewhile(lambda later: later.kind != "heading", blocks[place + 1 :])
            heading, since, has_result = block.text, 0, any(b.kind == "printed" for b in section)
        elif block.solution or (heading == "Further reading" and since > 1):  # the way onward
            continue
        elif heading == "The check":  # its code is for reading, so it is shown only by its result
            if block.kind != "code" and has_result:
                yield heading, block
        elif block.kind == "code":
            yield from ((heading, piece) for piece in _code_slides(block))
        else:
            yield heading, block


def _starts_a_slide(block: Block, slide: list[Block]) -> bool:
    """A figure or some code may join the words that lead to it. Words after it are a new idea."""
    last, height = slide[-1], sum(map(_height, [*slide, block]))
    if last.kind == "picture" or (last.kind == "code" and block.kind != "printed"):
        return True
    if block.kind != "prose":
        return height > SLIDE_LINES
    after_goals = len(slide) == 2 and slide[0].text.startswith("**After")
    return bool(re.match(r"> |\*\*", block.text)) or after_goals or height > PROSE_LINES


def _belong_together(first: Block, second: Block) -> bool:
    """Code and what it prints, or the parts of a sentence that runs through a formula or a list."""
    if "prose" not in (first.kind, second.kind):
        return second.kind == "printed" and _height(first) + _height(second) <= SLIDE_LINES
    unfinished = re.search(r"[\w:,]$|[^$]\$$|^\*\*[^*]*\*\*$", first.text)
    return first.kind == second.kind and bool(unfinished or second.text[0].islower())


def deck(path: Path) -> str:
    """A lesson's slides, as a page for the folder `slides`."""
    title, line, blocks = read_lesson(path)
    slides: list[tuple[str, list[Block]]] = []
    for heading, block in _for_slides(blocks):
        if slides and slides[-1][0] == heading and not _starts_a_slide(block, slides[-1][1]):
            slides[-1][1].append(block)
            continue
        slide = [block]
        earlier = slides[-1][1] if slides and slides[-1][0] == heading else []
        while len(earlier) > 1 and _belong_together(earlier[-1], slide[0]):
            slide.insert(0, earlier.pop())
        slides.append((heading, slide))
    sections = [f'<section class="title"><h1>{escape(title)}</h1>{prose_html(line)}</section>']
    for heading, slide in slides:
        top = prose_html(f"## {heading or title.partition(' · ')[2]}")
        sections.append(f"<section>{top}{''.join(block.html() for block in slide)}</section>")
    return f"""<!doctype html>
<html lang="en"><head><meta charset="utf-8"><title>{escape(title)}</title>
<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">
<link rel="stylesheet" href="../assets/reveal/dist/reveal.css">{MATHS.format(up="../")}</head>
<body><div class="reveal"><div class="slides">{"".join(sections)}</div></div>
<script src="../assets/reveal/dist/reveal.js"></script>
<script>Reveal.initialize({{width: 1280, height: 720, center: false, display: "flex", hash: true,
controls: false, slideNumber: "c/t", transition: "none"}})</script></body></html>"""
