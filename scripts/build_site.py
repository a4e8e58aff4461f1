"""Build the site into _docs: with Quarto if it is installed, and otherwise with smalldocs."""

import json
import re
import shutil
import subprocess
import sys
import textwrap
from pathlib import Path

from nbdev.serve import proc_nbs

SITE = Path(__file__).resolve().parent.parent / "_docs"


def adjust(page: Path) -> None:
    # nbdev would drop the "01_" from page names, which only Quarto obeys. Keep one set of URLs.
    notebook = json.loads(re.sub(r"output-file: [\w.]+\\n", "", page.read_text(encoding="utf-8")))
    for cell in notebook["cells"]:
        source = "".join(cell["source"])
        if "#| code-fold: true" in source and cell.get("outputs"):
            # Only code folds, so a solution's output moves into it, not to give the answer away.
            texts = [out.get("text") or out["data"]["text/plain"] for out in cell["outputs"]]
            answer = "".join(map("".join, texts)).rstrip()
            cell["source"], cell["outputs"] = f"{source}\n{textwrap.indent(answer, '# → ')}", []
    page.write_text(json.dumps(notebook), encoding="utf-8")


def main() -> None:
    staged = Path(proc_nbs(force=True))  # the notebooks, less their hidden cells and directives
    for page in staged.rglob("*.ipynb"):
        adjust(page)
    renderer = shutil.which("quarto") or Path(sys.executable).with_name("smalldocs")
    subprocess.run([renderer, "render"], cwd=staged, check=True)
    shutil.rmtree(SITE, ignore_errors=True)
    shutil.move(staged / SITE.name, SITE)
    print(f"Built {SITE.name}/index.html with {Path(renderer).name}.")


if __name__ == "__main__":
    main()
