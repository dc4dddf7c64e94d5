"""The studies that ship with SwarmScope."""

import tomllib
from pathlib import Path
from typing import Any

from swarmscope.core.checks import known_name
from swarmscope.resources import resource_folder

_FIRST = "quick"


def preset_ids() -> list[str]:
    return sorted(_files(), key=lambda preset_id: (preset_id != _FIRST, preset_id))


def preset_table(preset_id: str, reduced: bool = False) -> dict[str, Any]:
    """With `reduced`, a part of the study that takes at most a few minutes."""
    files = _files()
    table = tomllib.loads(files[known_name("study", preset_id, files)].read_text(encoding="utf-8"))
    overrides = table.pop("reduced")
    if not reduced:
        return table
    note = f"{table['note']} Reduced from the full study in: {', '.join(overrides)}."
    return table | overrides | {"note": note}


def _files() -> dict[str, Path]:
    return {path.stem: path for path in sorted(resource_folder("studies").glob("*.toml"))}
