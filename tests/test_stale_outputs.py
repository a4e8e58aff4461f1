"""What counts as a stale output."""

import pytest

from stale_outputs import stale_outputs


def notebook(output, source="print(x)"):
    return {"cells": [{"cell_type": "code", "source": [source], "outputs": [output]}]}


def table(number, name):
    html = f'<style>#{name} {{}}</style><table id="{name}"><td>{number}</td></table>'
    return {"data": {"text/html": [html], "text/plain": ["<Styler>"]}}


@pytest.mark.parametrize(
    ("saved", "fresh", "stale"),
    [
        ({"text": "p = 0.070"}, {"text": "p = 0.071"}, True),
        ({"text": "p = 1.0e-22"}, {"text": "p = 1.0e-30"}, True),
        ({"text": "z = 3"}, {"text": "z = -3"}, True),
        ({"text": "3 anomalies"}, {"text": "3 suspects"}, True),
        ({"text": "3 rows"}, {"text": "3 rows\nand a note"}, True),
        ({"text": ["a  0.1234567890\n"]}, {"text": "a 0.1234567891"}, False),
        (table(1, "a"), table(2, "a"), True),
        (table(1, "a"), table(1, "b"), False),
    ],
)
def test_words_and_numbers_count_but_not_layout_or_rounding(saved, fresh, stale):
    assert bool(stale_outputs(notebook(saved), notebook(fresh))) is stale


def test_a_hidden_cell_does_not_count():
    assert not stale_outputs(*(notebook({"text": text}, "#| hide") for text in "ab"))
