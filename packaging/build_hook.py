"""Runs cec_data.py whenever a wheel or an editable installation is built."""

import runpy
import sys
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class CecDataHook(BuildHookInterface):  # type: ignore[misc]
    """Hatchling finds this class by its base."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        sys.path.insert(0, str(Path(self.root, "app")))
        runpy.run_path(str(Path(self.root, "packaging", "cec_data.py")), run_name="__main__")
