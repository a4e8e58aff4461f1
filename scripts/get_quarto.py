"""Make `quarto` a command of this Python environment, where nbdev's own commands will find it."""

import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

VERSION = "1.9.38"  # the browser tests pass on it, and the workflows name it too
PREFIX = Path(sys.prefix) / "share" / f"quarto-{VERSION}"
COMMANDS = Path(sys.executable).parent
ADVICE = (
    "The site and the README need Quarto. Install it from https://quarto.org/docs/get-started/, "
    "or on Linux or a Mac install micromamba, with which this command fetches it by itself."
)


def search_path() -> str:
    """The path, as it is when this environment is active."""
    return f"{COMMANDS}{os.pathsep}{os.environ.get('PATH', '')}"


def _launcher(micromamba: str) -> str:
    """A script that runs conda-forge's Quarto, which works only in its own environment."""
    # That environment names an HTML parser that is not there, so Quarto uses a slower one.
    parser = [f"QUARTO_DENO_DOM={path}" for path in PREFIX.glob("lib/deno_dom.*")]
    words = [micromamba, "run", "--prefix", str(PREFIX), "env", *parser, str(PREFIX / "bin/quarto")]
    return f'#!/bin/sh\nexec {shlex.join(words)} "$@"\n'


def get_quarto() -> None:
    """Use the Quarto on the path, else fetch one with micromamba, else say how to install it."""
    if shutil.which("quarto", path=search_path()):
        return
    if os.name != "posix" or not (micromamba := shutil.which("micromamba")):
        sys.exit(ADVICE)
    print(f"Fetching Quarto {VERSION} into {PREFIX}.", flush=True)
    flags = ["--yes", "--quiet", "--prefix", str(PREFIX), "--channel", "conda-forge"]
    subprocess.run([micromamba, "create", *flags, f"quarto={VERSION}"], check=True)
    (launcher := COMMANDS / "quarto").write_text(_launcher(micromamba), encoding="utf-8")
    launcher.chmod(0o755)


if __name__ == "__main__":
    get_quarto()
