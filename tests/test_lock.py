"""The lock holds versions only, and agrees with settings.ini on each supported Python."""

import pytest
from packaging.requirements import Requirement

from project import ROOT, setting

LINES = (ROOT / "lock.txt").read_text(encoding="utf-8").splitlines()
PINS = [Requirement(line) for line in LINES if not line.startswith("#")]
LISTS = ["", "course_", "sklearn_", "parquet_", "dask_", "teach_", "dev_", "peers_"]

pytestmark = pytest.mark.skipif(not PINS, reason="the weekly workflow empties the lock")


def test_the_lock_has_only_exact_versions():
    assert not any("//" in line for line in LINES)
    assert all([each.operator for each in pin.specifier] == ["=="] for pin in PINS)


@pytest.mark.parametrize("python", ["3.11", "3.12", "3.13"])
def test_the_lock_meets_every_requirement(python):
    machine = {"python_version": python, "python_full_version": f"{python}.0"}
    locked = {
        pin.name: next(iter(pin.specifier)).version
        for pin in PINS
        if pin.marker is None or pin.marker.evaluate(machine)
    }
    for name in LISTS:
        for wanted in map(Requirement, setting(f"{name}requirements").split()):
            version = locked.get(wanted.name.lower())
            assert version and version in wanted.specifier, f"{wanted}: run make lock"
