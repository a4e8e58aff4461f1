"""Run notebooks and save their outputs, less what the site cannot show or git should not keep."""

import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

NOTEBOOKS = Path(__file__).resolve().parent.parent / "nbs"
RUNNER = (
    "import sys; from nbdev.test import test_nb; sys.exit(not test_nb(sys.argv[1], save=True)[0])"
)


def tidy(path: Path) -> None:
    notebook = json.loads(path.read_text(encoding="utf-8"))
    for cell in notebook["cells"]:
        cell["metadata"].pop("execution", None)
        if cell["cell_type"] == "code":
            cell["execution_count"] = None
            # A widget is dead without its kernel, so each is followed by a still figure.
            if "".join(cell["source"]).startswith(("#| output: false", "#| hide")):
                cell["outputs"] = []
            for output in cell["outputs"]:
                if "execution_count" in output:
                    output["execution_count"] = None
    text = json.dumps(notebook, indent=1, sort_keys=True, ensure_ascii=False)
    path.write_text(text + "\n", encoding="utf-8")


def refresh(path: Path) -> bool:
    passed = subprocess.run([sys.executable, "-c", RUNNER, path]).returncode == 0
    if passed:
        tidy(path)
    return passed


if __name__ == "__main__":
    everything = [path for path in NOTEBOOKS.rglob("*.ipynb") if path.parent.name[0] != "."]
    with ThreadPoolExecutor(2) as pool:
        sys.exit(
            not all(list(pool.map(refresh, [Path(name) for name in sys.argv[1:]] or everything)))
        )
