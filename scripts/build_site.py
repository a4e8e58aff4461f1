"""Build the site into _docs: with Quarto if it is installed, and otherwise with smalldocs."""

import json
import re
import shutil
import subprocess
import sys
import textwrap
from pathlib import Path
from typing import Any

from nbdev.serve import proc_nbs

from project import ROOT, hosted_links, is_slide, repository
from site_assets import serve_locally
from site_lite import build_lite, runnable
from site_sliders import exhibit_html, exhibit_named

SITE = ROOT / "_docs"
Cell = dict[str, Any]


def raw_html(html: str) -> Cell:
    return {"cell_type": "markdown", "metadata": {}, "source": f"```{{=html}}\n{html}\n```"}


def fold_answer(cell: Cell) -> None:
    """Only code folds, so a solution's output moves into it, not to give the answer away."""
    source = "".join(cell["source"])
    if "#| code-fold: true" in source and cell.get("outputs"):
        texts = [out.get("text") or out["data"]["text/plain"] for out in cell["outputs"]]
        answer = "".join(map("".join, texts)).rstrip()
        cell["source"], cell["outputs"] = f"{source}\n{textwrap.indent(answer, '# → ')}", []


def bring_to_life(cells: list[Cell], name: str) -> None:
    """Add the links that run a notebook, and mark where its widget and its still are to go."""
    lite = f"{'../' * name.count('/')}lite/lab/index.html?path={Path(name).name}"
    links = {"Run this notebook": lite} | (
        hosted_links(repository(), name) if name[0].isdigit() else {}
    )
    anchors = " ".join(f'<a href="{address}">{words}</a>' for words, address in links.items())
    hint = "<small>in your browser, with nothing to install</small>"
    cells.insert(1, raw_html(f'<p class="run-links">{anchors} {hint}</p>'))
    for place, cell in enumerate(cells):
        if found := re.search(r"panel = widgets\.(\w+)\(", "".join(cell["source"])):
            still = "fig-alt" in "".join(cells[place + 1]["source"])
            cells[place : place + 1 + still] = [raw_html(f'<div data-exhibit="{found[1]}"></div>')]


def adjust(page: Path, name: str) -> None:
    # nbdev would drop the "01_" from page names, which only Quarto obeys. Keep one set of URLs.
    notebook = json.loads(re.sub(r"output-file: [\w.]+\\n", "", page.read_text(encoding="utf-8")))
    notebook["cells"] = [cell for cell in notebook["cells"] if not is_slide(cell)]
    for cell in notebook["cells"]:
        fold_answer(cell)
    if ROOT / "nbs" / name in runnable():
        bring_to_life(notebook["cells"], name)
    for cell in notebook["cells"]:  # the format allows one string, but Quarto reads only lists
        cell["source"] = "".join(cell["source"]).splitlines(keepends=True)
    page.write_text(json.dumps(notebook), encoding="utf-8")


def add_sliders(page: Path) -> None:
    """The frames go in after rendering, which keeps them out of the search index."""

    def sliders(found: re.Match[str]) -> str:
        return exhibit_html(found[1], exhibit_named(found[1]).draw.__doc__ or "")

    html = re.sub(r'<div data-exhibit="(\w+)">\s*</div>', sliders, page.read_text(encoding="utf-8"))
    page.write_text(html, encoding="utf-8")


def faults(html: str, notebook: str) -> list[str]:
    """What a renderer lost of a notebook that can be run, or left half done."""
    found = re.findall(r"data-exhibit=|\{=html\}|^#\| .*", html, flags=re.MULTILINE)
    wanted = {
        'class="run-links"': 1,
        'class="exhibit"': int("panel = widgets." in notebook),
        "<details": notebook.count("#| code-fold: true") + notebook.count("<details>"),
    }
    return found + [
        f"too few of {mark}" for mark, count in wanted.items() if html.count(mark) < count
    ]


def main() -> None:
    staged = Path(proc_nbs(force=True))  # the notebooks, less their hidden cells and directives
    shutil.copy(ROOT / "_quarto.yml", staged)
    for page in staged.rglob("*.ipynb"):
        adjust(page, page.relative_to(staged).as_posix())
    renderer = shutil.which("quarto") or shutil.which("smalldocs", path=Path(sys.executable).parent)
    if not renderer:
        sys.exit('Neither Quarto nor smalldocs is installed. Run pip install ".[dev]".')
    subprocess.run([renderer, "render"], cwd=staged, check=True)
    serve_locally(staged / SITE.name)
    if (SITE / "teach").exists():  # the kit has a build of its own
        shutil.move(SITE / "teach", staged / SITE.name)
    shutil.rmtree(SITE, ignore_errors=True)
    shutil.move(staged / SITE.name, SITE)
    for page in SITE.glob("[0-9][0-9]_*.html"):
        add_sliders(page)
    for path in runnable():
        page = SITE / path.relative_to(ROOT / "nbs").with_suffix(".html")
        if found := faults(page.read_text(encoding="utf-8"), path.read_text(encoding="utf-8")):
            sys.exit(f"{page.name} was not rendered whole: {'; '.join(found)}.")
    build_lite(SITE / "lite")
    print(f"Built {SITE.name}/index.html with {Path(renderer).stem}.")


if __name__ == "__main__":
    main()
