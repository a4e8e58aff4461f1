"""Build the site into _docs: with Quarto if it is installed, and otherwise with smalldocs."""

import shutil
import subprocess
import sys
from pathlib import Path

from nbdev.serve import proc_nbs

SITE = Path(__file__).resolve().parent.parent / "_docs"


def main() -> None:
    staged = Path(proc_nbs(force=True))  # the notebooks, less their hidden cells and directives
    renderer = shutil.which("quarto") or Path(sys.executable).with_name("smalldocs")
    subprocess.run([renderer, "render"], cwd=staged, check=True)
    shutil.rmtree(SITE, ignore_errors=True)
    shutil.move(staged / SITE.name, SITE)
    print(f"Built {SITE.name}/index.html with {Path(renderer).name}.")


if __name__ == "__main__":
    main()
