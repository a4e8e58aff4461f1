"""The README's examples run, and print what it says they print."""

import re
from pathlib import Path

from ctrl_ransac_nb.cli.command import main

README = (Path(__file__).parent.parent / "README.md").read_text(encoding="utf-8")


def blocks(language):
    return re.findall(rf"```{language}\n(.*?)```", README, flags=re.DOTALL)


def test_the_python_examples(capsys):
    names = {}
    for code in blocks("python"):
        exec(code, names)
    printed = capsys.readouterr().out
    assert "Knock Hill" in printed and "Selective p = 0.0696; naive p = 0.00194" in printed


def test_the_demo_output(capsys):
    assert main(["--example", "hills"]) == 0
    assert blocks("text")[0] in capsys.readouterr().out
