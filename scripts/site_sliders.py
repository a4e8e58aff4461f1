"""Sliders that need no kernel: every frame of an exhibit, drawn ahead of time, in a page."""

import base64
import io
import json
from dataclasses import replace
from functools import cache
from html import escape
from itertools import product
from pathlib import Path

from joblib import Parallel, delayed
from PIL import Image

from ctrl_ransac_nb import load_dataset
from ctrl_ransac_nb.studies.runner import source_digest
from ctrl_ransac_nb.viz.exhibits import EXHIBITS, Choice, Exhibit, Slider, exploration

HERE = Path(__file__).resolve().parent
CACHE = HERE.parent / ".cache" / "frames"


@cache
def exhibit_named(name: str) -> Exhibit:
    if name != "explorer":
        return EXHIBITS[name]
    whole = exploration(*load_dataset("hills"))
    few = {
        "threshold": Slider(2.0, 1, 3, 0.5),
        "trials": Slider(100, 100, 100),
        "seed": Slider(0, 0, 3),
        "rank": Slider(1, 1, 5),
    }
    return replace(whole, controls=few)


def draw(name: str, values: tuple[object, ...]) -> tuple[str, str]:
    """One frame's caption, and its picture as a data URL."""
    exhibit = exhibit_named(name)
    frame = exhibit.draw(**dict(zip(exhibit.controls, values, strict=True)))
    image = (
        Image.open(io.BytesIO(frame.png())).convert("RGB").quantize(64, Image.Quantize.FASTOCTREE)
    )
    image.save(webp := io.BytesIO(), "webp", lossless=True)
    return frame.caption, "data:image/webp;base64," + base64.b64encode(webp.getvalue()).decode()


def frames(name: str) -> list[tuple[str, str]]:
    """Every combination of the controls, the last changing fastest. Kept until the code changes."""
    options = [control.options for control in exhibit_named(name).controls.values()]
    stored = CACHE / f"{name}-{source_digest(options, Path(__file__).read_text())}.json"
    if not stored.exists():
        CACHE.mkdir(parents=True, exist_ok=True)
        for old in CACHE.glob(f"{name}-*"):
            old.unlink()
        drawn = Parallel(-1)(delayed(draw)(name, values) for values in product(*options))
        stored.write_text(json.dumps(drawn))
    return [(caption, picture) for caption, picture in json.loads(stored.read_text())]


def control_html(name: str, control: Slider | Choice) -> str:
    """A control whose value is a place among its options."""
    words = [{"False": "no", "True": "yes"}.get(str(o), str(o)) for o in control.options]
    place, label = list(control.options).index(control.value), escape(name.replace("_", " "))
    if isinstance(control, Choice):
        items = "".join(
            f'<option value="{i}"{" selected" * (i == place)}>{escape(word)}</option>'
            for i, word in enumerate(words)
        )
        return f'<label><span>{label}</span><select autocomplete="off">{items}</select></label>'
    return (
        f'<label><span>{label}</span><input type="range" autocomplete="off" min="0" '
        f'max="{len(words) - 1}" value="{place}" data-words="{escape(json.dumps(words))}">'
        "<output></output></label>"
    )


def exhibit_html(name: str, description: str) -> str:
    """The controls, a picture, and all that they need, with nothing to fetch."""
    controls = exhibit_named(name).controls
    inputs = "".join(control_html(*item) for item in controls.items() if len(item[1].options) > 1)
    data = json.dumps(frames(name)).replace("<", "\\u003c")
    return (
        f'<div class="exhibit"><div class="knobs">{inputs}</div><p aria-live="polite"></p>'
        f'<img alt="{escape(description)}"><script type="application/json">{data}</script>'
        f"<script>{(HERE / 'sliders.js').read_text()}</script></div>"
    )
