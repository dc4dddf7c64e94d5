"""The studies that ship with SwarmScope."""

import tomllib
from pathlib import Path
from typing import Any

from swarmscope.core.checks import known_name
from swarmscope.resources import resource_path
from swarmscope.study.papers import preset_figures
from swarmscope.study.sweep import Sweep, SweepPlan

_FIRST = "quick"


def preset_ids() -> list[str]:
    return sorted(_files(), key=lambda preset_id: (preset_id != _FIRST, preset_id))


def sweep_ids() -> list[str]:
    return [preset_id for preset_id, path in _files().items() if path.parent.name == "sweeps"]


def preset_table(preset_id: str, reduced: bool = False) -> dict[str, Any]:
    """With `reduced`, a part of the study that takes at most a few minutes."""
    if preset_id not in sweep_ids():
        return _read(preset_id, reduced)
    sweep = preset_sweep(preset_id, reduced)
    return SweepPlan(sweep, sweep.grid()).table()


def preset_sweep(preset_id: str, reduced: bool = False) -> Sweep:
    return Sweep.of_table(_read(preset_id, reduced))


def reproduced_runs(preset_id: str, full: bool = False) -> tuple[int, int]:
    """How often `swarmscope reproduce` runs the paper's own algorithms, and its rivals."""
    table = _parsed(preset_id)
    counts = table.get("reproduce", {})
    counts |= counts.get("full", {}) if full else {}
    return counts.get("runs", table["runs"]), counts.get("rival_runs", 0)


def _parsed(preset_id: str) -> dict[str, Any]:
    files = _files()
    return tomllib.loads(files[known_name("study", preset_id, files)].read_text(encoding="utf-8"))


def _read(preset_id: str, reduced: bool) -> dict[str, Any]:
    table = _parsed(preset_id)
    overrides = table.pop("reduced")
    table.pop("reproduce", None)
    if preset_figures(preset_id):
        table["published"] = [preset_id]
    if not reduced:
        return table
    note = f"{table['note']} Reduced from the full study in: {', '.join(overrides)}."
    return table | overrides | {"note": note}


def _files() -> dict[str, Path]:
    folders = map(resource_path, ("studies", "sweeps"))
    return {path.stem: path for folder in folders for path in sorted(folder.glob("*.toml"))}
