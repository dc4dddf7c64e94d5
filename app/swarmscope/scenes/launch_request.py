"""What the command line asks the window to open."""

from dataclasses import dataclass
from pathlib import Path

from swarmscope.scenes.scene import FIRST_LAUNCH, Scene
from swarmscope.scenes.scene_format import SavedScene


@dataclass(frozen=True)
class LaunchRequest:
    """The window's arguments and flags."""

    algorithm: str | None = None
    problem: str | None = None
    play: bool = False
    saved: SavedScene | None = None
    trusted: bool = False  # whether the saved scene may run its Python files
    document: Path | None = None  # to open as File > Open does

    def scene(self, remembered: Scene | None = None) -> Scene:
        start = self.saved.scene if self.saved else remembered or FIRST_LAUNCH
        return start.choosing(self.algorithm, self.problem)

    def typed_scene(self) -> Scene:
        """With only what was typed, whose Python files are meant to run."""
        return FIRST_LAUNCH.choosing(self.algorithm, self.problem)

    def untrusted_files(self, scene: Scene) -> list[Path]:
        allowed = (scene if self.saved and self.trusted else self.typed_scene()).code_files()
        return [path for path in scene.code_files() if path not in allowed]
