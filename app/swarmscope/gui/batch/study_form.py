"""The form that sets up a study. It reads and writes the table of a study file."""

import os
import re
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QGridLayout, QLineEdit, QWidget

from swarmscope.core.checks import MAX_BUDGET, MAX_DIMENSION, whole_number
from swarmscope.core.number_text import read_number, read_whole_number
from swarmscope.gui.batch.algorithm_list import AlgorithmList
from swarmscope.gui.batch.problem_tree import ProblemTree
from swarmscope.gui.widgets.boxes import column, row
from swarmscope.gui.widgets.commands import Command, button
from swarmscope.gui.widgets.dialogs import ask_folder
from swarmscope.gui.widgets.fields import Chooser, NumberField, whole_number_field
from swarmscope.gui.widgets.labels import label
from swarmscope.gui.widgets.seeded_option import SeededOption
from swarmscope.study.plan import Study
from swarmscope.study.presets import preset_ids, preset_table
from swarmscope.study.study_file import checked_time_limit
from swarmscope.user_code.working_folder import anchored

_DESCRIPTION = {"title", "note"}


def _read_dimensions(text: str) -> int | list[int]:
    dimensions = [
        whole_number("dimension", read_whole_number("dimension", part), 1, MAX_DIMENSION)
        for part in re.split(r"[\s,;]+", text.strip(" ,;"))
    ]
    return dimensions[0] if len(dimensions) == 1 else dimensions


def _read_time_limit(text: str) -> float:
    return checked_time_limit(read_number("the time limit", text.strip().removesuffix("s")))


def _dimensions_text(dimensions: int | list[int]) -> str:
    return ", ".join(map(str, dimensions)) if isinstance(dimensions, list) else str(dimensions)


class StudyForm(QWidget):
    """The left side of the Batch tab, where a study is set up."""

    changed = Signal()
    refused = Signal(str)
    preset_chosen = Signal(object)  # its table

    def __init__(self) -> None:
        super().__init__()
        self._table: dict[str, Any] = {}
        self.preset = Chooser("Preset", [(preset_table(id)["title"], id) for id in preset_ids()])
        self.preset.setPlaceholderText("Start from a preset…")
        self.preset.setSizeAdjustPolicy(
            Chooser.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.reduced = QCheckBox("Reduced")
        self.reduced.setToolTip("Fewer runs or smaller problems, for a first look.")
        self.algorithms = AlgorithmList()
        self.problems = ProblemTree()
        self.add_live = Command(self, "Add the Live tab's problem", glyph="plus")
        self.fields = {
            "dimension": NumberField("Dimensions", _read_dimensions, write=_dimensions_text),
            "budget": whole_number_field("Budget", 1, MAX_BUDGET),
            "runs": whole_number_field("Runs", 1),
            "seed": whole_number_field("Seed", 0),
            "time_limit": NumberField("Time limit", _read_time_limit, write="{:.12g} s".format),
        }
        self.fields["time_limit"].setPlaceholderText("none")
        self.fields["time_limit"].setToolTip(
            "Seconds per run. A run past it is marked as failed, and the others finish."
        )
        self.fields["dimension"].setPlaceholderText("own")
        self.fields["dimension"].setToolTip(
            "One or several, such as 10, 30. Blank keeps each problem's own."
        )
        self.fields["budget"].setPlaceholderText("preset's")
        self.fields["budget"].setToolTip("Evaluations for every algorithm alike.")
        self.shift = SeededOption(
            "Move the optima", "Shift seed", "Of every problem that allows it."
        )
        self.workers = whole_number_field("Workers", 1, 1024)
        self.workers.setPlaceholderText(str(os.cpu_count()))
        self.workers.setToolTip("Processes on this computer.")
        self.scheduler = QLineEdit(placeholderText="Dask address")
        self.scheduler.setAccessibleName("Cluster")
        self.folder = QLineEdit(placeholderText="a new one")
        self.folder.setAccessibleName("Folder")
        self.folder.setToolTip("Where the results are kept. Run again to resume or extend a study.")
        self.headings = label(tone="heading"), label(tone="heading")
        self._lay_out()

        for part in (self.algorithms, self.problems, self.shift):
            part.changed.connect(self._on_edited)
        for field in (*self.fields.values(), self.workers, self.shift.field):
            field.refused.connect(self.refused)
        for field in self.fields.values():
            field.edited.connect(self._on_edited)
        self.changed.connect(self._count)
        self.workers.edited.connect(self.changed)
        self.preset.chosen.connect(self._offer_preset)
        self.reduced.clicked.connect(self._offer_preset)

    def table(self) -> dict[str, Any]:
        """The table that was loaded, with whatever has been edited since."""
        return dict(self._table)

    def set_table(self, table: dict[str, Any], study: Study) -> None:
        self._table = dict(table)
        self.algorithms.set_entries(study.algorithms)
        self.problems.set_entries(table["problems"])
        shown = {"runs": study.runs, "seed": study.seed} | table
        for key, field in self.fields.items():
            field.set_value(shown.get(key))
        self.shift.set_seed(table.get("shift"))
        self.changed.emit()

    def chosen_folder(self) -> Path | None:
        text = self.folder.text().strip()
        return anchored(Path(os.path.expanduser(text))) if text else None  # noqa: PTH111

    def _on_edited(self) -> None:
        shown = {key: field.value for key, field in self.fields.items()} | {
            "shift": self.shift.seed
        }
        outdated = _DESCRIPTION if self.preset.currentIndex() >= 0 else set()
        # A paper's figures and protocol do not describe a study with other limits or optima.
        if any(shown[key] != self._table.get(key) for key in ("budget", "shift", "dimension")):
            outdated = _DESCRIPTION | {"published"}
        table = {key: value for key, value in self._table.items() if key not in outdated}
        if shown["budget"] not in (None, self._table.get("budget")):
            table.pop("iterations", None)
        table |= shown | {
            "algorithms": self.algorithms.entries(),
            "problems": self.problems.entries(),
        }
        self._table = {key: value for key, value in table.items() if value is not None}
        self.preset.setCurrentIndex(-1)
        self.changed.emit()

    def _count(self) -> None:
        """The ticks may be scrolled or folded out of sight."""
        self.headings[0].setText(f"Algorithms: {len(self.algorithms.entries())} chosen")
        self.headings[1].setText(f"Problems: {self.problems.ticked_count()} chosen")

    def _offer_preset(self) -> None:
        if self.preset.value is not None:
            self.preset_chosen.emit(preset_table(self.preset.value, self.reduced.isChecked()))

    def _browse(self) -> None:
        if folder := ask_folder(self, "Where to keep the results"):
            self.folder.setText(str(folder))

    def _lay_out(self) -> None:
        numbers = QGridLayout()
        for place, field in enumerate((*self.fields.values(), self.workers)):
            name = label(field.accessibleName())
            numbers.addWidget(
                name,
                place // 2,
                place % 2 * 2,
                Qt.AlignmentFlag.AlignRight if place % 2 else Qt.AlignmentFlag.AlignLeft,
            )
            numbers.addWidget(field, place // 2, place % 2 * 2 + 1)
        numbers.setColumnStretch(2, 1)
        browse = Command(self, "Choose a folder…", glyph="folder-outline", run=self._browse)
        algorithms, titles = self.algorithms, self.headings
        tools = button(algorithms.add), button(algorithms.tune), button(algorithms.duplicate)
        column(
            self,
            row(None, self.preset, self.reduced, stretch=self.preset),
            row(None, titles[0], *tools, stretch=titles[0]),
            algorithms,
            row(None, titles[1], button(self.add_live), stretch=titles[1]),
            self.problems,
            numbers,
            self.shift,
            row(None, label("Cluster"), self.scheduler, stretch=self.scheduler),
            row(None, label("Folder"), self.folder, button(browse), stretch=self.folder),
            spacing=4,
            stretch=algorithms,
        ).setStretchFactor(self.problems, 1)
