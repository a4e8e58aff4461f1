"""A lesson's notebook as a run of blocks, from which the book is laid out."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from html import escape
from itertools import filterfalse
from pathlib import Path
from typing import Any, Literal

from nbconvert.filters.markdown_mistune import markdown2html_mistune
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from project import ROOT, is_slide, source_of

LESSONS = sorted((ROOT / "nbs").glob("[0-9]*.ipynb"))
MATHS = """<link rel="stylesheet" href="{up}assets/katex/dist/katex.min.css">
<link rel="stylesheet" href="{up}teach.css">
<script src="{up}assets/katex/dist/katex.min.js"></script>
<script src="{up}assets/katex/dist/contrib/auto-render.min.js"></script>
<script>addEventListener("DOMContentLoaded", () => renderMathInElement(document.body, {{
delimiters: [{{left: "$$", right: "$$", display: true}},
{{left: "$", right: "$", display: false}}]}}))</script>"""


@dataclass(frozen=True)
class Block:
    """A heading, a paragraph, some code, what it printed, or a picture with its description."""

    kind: Literal["heading", "prose", "code", "printed", "picture"]
    text: str
    solution: bool = False
    png: str = ""

    def html(self) -> str:
        if self.kind == "picture":
            return f'<img alt="{escape(self.text)}" src="data:image/png;base64,{self.png}">'
        if self.kind == "code":
            return highlight(self.text, PythonLexer(), HtmlFormatter())
        if self.kind == "printed":
            return f'<pre class="printed">{escape(self.text)}</pre>'
        return prose_html(f"## {self.text}" if self.kind == "heading" else self.text)


def prose_html(markdown: str) -> str:
    """Markdown as HTML, with its maths left for KaTeX. A link to another page becomes its words."""
    html = markdown2html_mistune(re.sub(r"\[([^]$]*)\]\([\w./#-]+\)", r"\1", markdown))
    return re.sub(r'<a class="anchor-link".*?</a>| id="[^"]*"', "", html)


def _prose(source: str) -> Iterator[Block]:
    solution = False
    for paragraph in source.split("\n\n"):
        if paragraph.startswith(("<details>", "</details>")):
            solution = paragraph.startswith("<details>")
        elif paragraph.startswith("## "):
            yield Block("heading", paragraph[3:])
        elif paragraph.strip():
            yield Block("prose", paragraph, solution)


def _code(source: str, outputs: list[dict[str, Any]]) -> Iterator[Block]:
    directives = re.findall(r"(?m)^#\| (.*)", source)
    if {"hide", "export", "output: false"} & set(directives):
        return
    solution, code = "code-fold: true" in directives, re.sub(r"(?m)^#\|.*\n?", "", source).strip()
    if code and "echo: false" not in directives:
        yield Block("code", code, solution)
    for output in outputs:
        if png := "".join(output.get("data", {}).get("image/png", "")):
            alt = next(line for line in directives if line.startswith("fig-alt"))
            yield Block("picture", alt.partition(": ")[2].strip('"'), solution, png)
        else:
            printed = output.get("text") or output["data"]["text/plain"]
            yield Block("printed", "".join(printed).rstrip(), solution)


def read_lesson(path: Path) -> tuple[str, str, list[Block]]:
    """The title, the line under it, and the blocks."""
    first, *cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
    title, _, line = source_of(first).removeprefix("# ").partition("\n\n> ")
    blocks: list[Block] = []
    for cell in filterfalse(is_slide, cells):
        source = source_of(cell)
        blocks += (
            _prose(source) if cell["cell_type"] == "markdown" else _code(source, cell["outputs"])
        )
    return title, line, blocks
