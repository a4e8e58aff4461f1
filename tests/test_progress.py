"""A progress bar shows in a real Jupyter kernel, and not when output is redirected."""

import subprocess
import sys

from jupyter_client.manager import run_kernel

JOB = "from ctrl_ransac_nb.base.progress import progress; list(progress('abc', 3, 'Testing', 0))"


def test_a_bar_shows_in_jupyter():
    messages = []
    with run_kernel() as kernel:
        kernel.execute_interactive(JOB, output_hook=messages.append, timeout=120)
    assert "Testing" in "".join(message["content"].get("text", "") for message in messages)


def test_redirected_output_is_silent():
    done = subprocess.run([sys.executable, "-c", JOB], capture_output=True, check=True)
    assert done.stdout == done.stderr == b""
