"""One reveal.js deck for each lesson. A slide is one figure, one function, or one step of prose."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from html import escape
from pathlib import Path

from teach_blocks import MATHS, Block, prose_html, read_lesson

# What fits under a heading at the sizes in teach.css. The browser test holds every slide to it.
PROSE_LINES, PROSE_WIDTH, CODE_LINES = 11.5, 88, 21


def _height(block: Block) -> float:
    """About how many lines of prose a block takes."""
    if block.kind != "prose":
        return 0.75 * len(block.text.splitlines()) + 1
    if "$$" in block.text:
        return 3 + math.ceil(len(re.sub(r"(?s)\$\$.*?\$\$", "", block.text)) / PROSE_WIDTH)
    shown = re.sub(r"\\[a-zA-Z]+ ?", "x", re.sub(r"\]\([^)]*\)|[${}^_*]", "", block.text))
    items = re.split(r"\n(?=- |\d\. )", shown)
    return 0.5 + sum(math.ceil(len(item) / PROSE_WIDTH) + 0.2 for item in items)


def _code_slides(block: Block) -> Iterator[Block]:
    """The code without its doctests, cut at empty lines into pieces that fit."""
    code, piece = re.sub(r'(?s)\n\n *>>>.*?\n *"""', '"""', block.text), ""
    for part in re.split(r"\n\n+(?= *(?:def|class|@))", code):
        if piece and (piece + part).count("\n") + 3 > CODE_LINES:
            yield replace(block, text=piece)
            piece = ""
        piece += f"\n\n{part}" if piece else part
    yield replace(block, text=piece)


def _for_slides(blocks: list[Block]) -> Iterator[tuple[str, Block]]:
    """The blocks that a lecture shows, each with its heading."""
    heading, since = "", 0
    for block in blocks:
        since += 1
        if block.kind == "heading":
            heading, since = block.text, 0
        elif block.solution or (heading == "Further reading" and since > 1):  # the way onward
            continue
        elif block.kind == "code":
            if heading != "The check" and re.search(r"(?m)^(def|class) ", block.text):
                yield from ((heading, piece) for piece in _code_slides(block))
            elif heading != "The check" and block.text.count("\n") < CODE_LINES - 4:
                yield heading, block
        else:
            yield heading, block


def _starts_a_slide(block: Block, slide: list[Block]) -> bool:
    last = slide[-1]
    if block.kind == "printed" and last.kind == "code":
        return last.text.count("\n") + block.text.count("\n") > CODE_LINES - 3
    if {"code", "picture"} & {block.kind, last.kind}:
        return True
    new_idea = re.match(r"> |\*\*", block.text) or slide[0].text.startswith("**After")
    return bool(new_idea) or sum(map(_height, [*slide, block])) > PROSE_LINES


def _leads_on(block: Block) -> bool:
    """Whether a paragraph makes no sense without the formula or list after it."""
    return (
        block.kind == "prose"
        and bool(re.search(r"[\w:,$]$|^\*\*[^*]*\*\*$", block.text))
        and not block.text.endswith("$$")
    )


def deck(path: Path) -> str:
    """A lesson's slides, as a page for the folder `slides`."""
    title, line, blocks = read_lesson(path)
    slides: list[tuple[str, list[Block]]] = []
    for heading, block in _for_slides(blocks):
        if slides and slides[-1][0] == heading and not _starts_a_slide(block, slides[-1][1]):
            slides[-1][1].append(block)
            continue
        lead = slides and slides[-1][0] == heading and block.kind == "prose"
        carried = lead and len(slides[-1][1]) > 1 and _leads_on(slides[-1][1][-1])
        slides.append((heading, [slides[-1][1].pop(), block] if carried else [block]))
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
<script>Reveal.initialize({{width: 1280, height: 720, center: false, hash: true,
slideNumber: "c/t", transition: "none"}})</script></body></html>"""
