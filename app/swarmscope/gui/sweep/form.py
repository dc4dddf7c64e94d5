"""What to sweep: some parameters of the Live tab's algorithm, or a paper's preset."""

import math
from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QCheckBox, QFormLayout, QGridLayout, QWidget

from swarmscope.batch.tuning.sensitivity import SAMPLE_SIZES
from swarmscope.core.checks import InputError
from swarmscope.core.number_text import read_number, read_whole_number
from swarmscope.core.parameters import Declaration, Value
from swarmscope.core.steering import UNSTEERED
from swarmscope.gui.widgets.boxes import SLACK, column
from swarmscope.gui.widgets.fields import Chooser, NumberField, whole_number_field
from swarmscope.gui.widgets.labels import label, plain_tip
from swarmscope.gui.widgets.parameter_form import parameter_title, show_value
from swarmscope.scenes.loaded import loaded_algorithm
from swarmscope.scenes.scene import Scene
from swarmscope.study.presets import preset_sweep, preset_table, sweep_ids
from swarmscope.study.study_file import study_from_table
from swarmscope.study.sweep import MAX_LEVELS, Factor, Sweep, SweepPlan

_MOST_COUNT = 25


class FactorRow(QObject):
    """The tick box, range and count of levels for one parameter."""

    def __init__(self, parent: QObject, name: str, declared: Declaration) -> None:
        super().__init__(parent)
        self._name, self._declared = name, declared
        title = parameter_title(name)
        self.tick = QCheckBox(title)
        self.tick.setToolTip(plain_tip(declared.help))
        self.low = NumberField(f"{title} from", self._read, digits=5)
        self.high = NumberField(f"{title} to", self._read, digits=5)
        self.count = whole_number_field(f"{title} count", 2, _MOST_COUNT)
        self.count.make_room(5)
        self.fields = (self.low, self.high, self.count)
        self.is_switch = isinstance(declared.default, bool)
        kind = type(declared.default)
        ends = kind(declared.low), kind(declared.slider_high or declared.high)
        for field, value in zip(self.fields, (*ends, 8), strict=True):
            field.set_value(value)
            field.setEnabled(False)
            self.tick.toggled.connect(field.setEnabled)

    def factor(self, count: int | None) -> Factor:
        low, high = self.low.value, self.high.value
        return Factor.spanning(self._name, self._declared, low, high, count or self.count.value)

    def _read(self, text: str) -> Value:
        name = self.tick.text().lower()
        read = read_whole_number if isinstance(self._declared.default, int) else read_number
        return self._declared.checked(name, read(name, text))


class SweepForm(QWidget):
    """The page on which a sweep is set up."""

    changed = Signal()
    refused = Signal(str)

    def __init__(self, live_scene: Callable[[], Scene]) -> None:
        super().__init__()
        self._live_scene = live_scene
        self._algorithm: str | None = None
        self.rows: dict[str, FactorRow] = {}
        presets = [(preset_table(each)["title"], each) for each in sweep_ids()]
        self.source = Chooser("What to sweep", [("This algorithm and problem", ""), *presets])
        self.source.setSizeAdjustPolicy(
            Chooser.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.method = Chooser("Show", [("Curve or heat map", False), ("Sobol indices", True)])
        self.runs = whole_number_field("Runs per setting", 1, 1000)
        self.runs.set_value(10)
        self.samples = Chooser("Samples", [(str(size), size) for size in SAMPLE_SIZES])
        self.samples.set_value(128)
        self.reduced = QCheckBox("Reduced size")
        self.reduced.setChecked(True)
        self.about = label(tone="muted", wrap=True)
        self._factors, self._count_heading = QWidget(), label()

        self._options = QFormLayout()
        self._options.addRow("Show", self.method)
        self._options.addRow("Runs per setting", self.runs)
        self._options.addRow("Samples", self.samples)
        parts = self.source, self.about, self._factors, self._options, self.reduced
        self._column = column(self, *parts, SLACK)

        self.source.chosen.connect(self._on_source)
        for signal in (self.method.chosen, self.samples.chosen, self.runs.edited):
            signal.connect(self.refresh)
        self.reduced.toggled.connect(self.refresh)
        self.runs.refused.connect(self.refused)

    def sweep(self) -> Sweep:
        sobol = self.method.value
        if self.source.value:
            preset = preset_sweep(self.source.value, self.reduced.isChecked())
            return preset if sobol else replace(preset, samples=None)
        ticked = [row for row in self.rows.values() if row.tick.isChecked()]
        if sobol and len(ticked) < 2:
            raise InputError("Sobol indices compare parameters: tick at least two")
        if not sobol and len(ticked) not in (1, 2):
            raise InputError("tick one parameter for a curve, or two for a heat map")
        factors = [row.factor(MAX_LEVELS if sobol else None) for row in ticked]
        sweep = Sweep.of_scene(self._live_scene(), factors, self.runs.value)
        return replace(sweep, samples=self.samples.value if sobol else None)

    def size_text(self) -> str:
        sweep = self.sweep()
        if self.source.value:
            return f"{study_from_table(SweepPlan(sweep, sweep.grid()).table()).size:,} runs"
        settings = math.prod(len(factor.levels) for factor in sweep.factors)
        if sweep.samples:
            settings = min(settings, sweep.samples * (len(sweep.factors) + 2))
        text = f"{settings:,} settings, {settings * self.runs.value:,} runs"
        return f"At most {text}" if sweep.samples else text

    def refresh(self) -> None:
        scene, preset_id, sobol = self._live_scene(), self.source.value, self.method.value
        if scene.algorithm != self._algorithm:
            self._list_factors(scene.algorithm)
        preset = preset_sweep(preset_id, self.reduced.isChecked()) if preset_id else None
        self.about.setText(_about_scene(scene) if preset is None else _about_preset(preset))
        self._factors.setVisible(preset is None)
        self.reduced.setVisible(preset is not None)
        self._options.setRowVisible(self.method, preset is None or preset.samples is not None)
        self._options.setRowVisible(self.runs, preset is None)
        self._options.setRowVisible(self.samples, preset is None and sobol)
        self._count_heading.setHidden(sobol)
        for row in self.rows.values():
            row.count.setHidden(sobol or row.is_switch)
        self.changed.emit()

    def _on_source(self) -> None:
        self.method.set_value(bool(self.source.value and preset_sweep(self.source.value).samples))
        self.refresh()

    def _list_factors(self, algorithm: str) -> None:
        self._algorithm, old, self._factors = algorithm, self._factors, QWidget()
        grid = QGridLayout(self._factors)
        grid.setContentsMargins(0, 6, 0, 6)
        grid.setColumnStretch(0, 1)
        self._count_heading = label("Count", "muted")
        headings = label("Vary", "heading"), label("From", "muted"), label("To", "muted")
        for place, heading in enumerate((*headings, self._count_heading)):
            grid.addWidget(heading, 0, place)
        declarations = loaded_algorithm(algorithm).parameter_class.declarations()
        self.rows = {name: FactorRow(grid, name, each) for name, each in declarations.items()}
        list(self.rows.values())[:2][-1].tick.setChecked(True)  # the first after the population
        previous: QWidget = self.source
        for line, row in enumerate(self.rows.values(), 1):
            row.tick.toggled.connect(self.changed)
            for place, widget in enumerate((row.tick, *row.fields)):
                grid.addWidget(widget, line, place)
            for field in row.fields:
                field.setHidden(row.is_switch)
                field.edited.connect(self.changed)
                field.refused.connect(self.refused)
        self._column.replaceWidget(old, self._factors)
        old.hide()
        old.deleteLater()
        for row in self.rows.values():
            for widget in (row.tick, *row.fields):
                self.setTabOrder(previous, widget)
                previous = widget


def _about_scene(scene: Scene) -> str:
    limits = {"evaluations": scene.stopping.budget, "iterations": scene.stopping.iterations}
    parts = [f"{loaded_algorithm(scene.algorithm).title} on {scene.problem.describe(titled=True)}"]
    parts += [f"{limit:,} {unit}" for unit, limit in limits.items() if limit]
    text = "; ".join(parts) + ". Every setting gets the same seeds."
    if scene.steering != UNSTEERED or scene.stopping.target is not None:
        text += " The swarm starts anywhere, and no target stops it."
    return text


def _about_preset(preset: Sweep) -> str:
    levels = (
        f"{parameter_title(name)}: {', '.join(map(show_value, values))}"
        for name, values in preset.factors
    )
    return "\n".join([*levels, "", preset.base["note"]])
