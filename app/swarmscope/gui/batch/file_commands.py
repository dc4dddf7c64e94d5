"""The Batch tab's files: opening and saving studies, importing and exporting results."""

from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QInputDialog, QMenu, QWidget

from swarmscope.core.checks import InputError
from swarmscope.gui.background import Background
from swarmscope.gui.batch.results_pane import ResultsPane
from swarmscope.gui.batch.study_form import StudyForm
from swarmscope.gui.widgets.commands import Command
from swarmscope.gui.widgets.dialogs import ask_folder, ask_open_path, ask_save_path, choose
from swarmscope.study.export import EXPORTS, export_all
from swarmscope.study.files import write_text
from swarmscope.study.importing import AmbiguityError, merge_results, read_results
from swarmscope.study.results import Results
from swarmscope.study.store import open_results
from swarmscope.study.study_file import read_study_table, study_text

_BESIDE, _ALONE = "Compare them", "Show them alone"


class FileCommands(QObject):
    study_read = Signal(object)  # its table
    folder_read = Signal(object)  # its path, once its results are shown
    said = Signal(str)
    refused = Signal(str)

    def __init__(self, parent: QWidget, form: StudyForm, pane: ResultsPane) -> None:
        super().__init__(parent)
        self._parent, self._form, self._pane = parent, form, pane
        self._background = Background(self)
        import_scores = partial(self._ask_for_import, maximize=True)
        self.open_menu = QMenu(parent)
        self.open_menu.addActions([
            Command(self, "Open a study file…", run=self._ask_for_study),
            Command(self, "Open a folder of results…", run=self._ask_for_folder),
            Command(self, "Import results from CSV or Excel…", run=self._ask_for_import),
            Command(self, "Import scores, where higher is better…", run=import_scores),
        ])  # fmt: skip
        self.save_study = Command(self, "Save the study file…", run=self._save_study)
        self.export_menu = QMenu(parent)
        self.export_menu.aboutToShow.connect(self._list_exports)

    def open_study(self, path: Path) -> None:
        try:
            self.study_read.emit(read_study_table(path))
        except InputError as error:
            self.refused.emit(str(error))

    def open_folder(self, folder: Path) -> None:
        def show(results: Results) -> None:
            self._pane.show_results(results)
            self.folder_read.emit(folder)

        self._background.submit(lambda _: open_results(folder), show, self.refused.emit)

    def import_results(self, path: Path, **options: Any) -> None:
        def read(_: object) -> Results | AmbiguityError:
            try:
                return read_results(path, **options)
            except AmbiguityError as doubt:
                return doubt

        self._background.submit(read, partial(self._imported, path, options), self.refused.emit)

    def stop(self) -> None:
        self._background.cancel()

    def _imported(
        self, path: Path, options: dict[str, Any], read: Results | AmbiguityError
    ) -> None:
        if isinstance(read, AmbiguityError):
            question = f"{read}\n\nWhich {read.option} does the file use?"
            answer, agreed = QInputDialog.getItem(
                self._parent, "Import results", question, list(read.choices), editable=False
            )
            if agreed:
                self.import_results(path, **options | {read.option: answer})
            return
        shown = self._pane.results
        question = "Compare the imported results with those on show?"
        way = choose(self._parent, "Import results", question, _BESIDE, _ALONE) if shown else _ALONE
        if way is None:
            return
        try:
            is_beside = way == _BESIDE
            self._pane.show_results(merge_results(shown, read) if shown and is_beside else read)
            self.said.emit(f"Imported {path.name}")
        except InputError as error:
            self.refused.emit(str(error))

    def _ask_for_study(self) -> None:
        if path := ask_open_path(self._parent, "Open a study", "Study (*.toml)"):
            self.open_study(path)

    def _ask_for_folder(self) -> None:
        if folder := ask_folder(self._parent, "Open a folder of results"):
            self.open_folder(folder)

    def _ask_for_import(self, maximize: bool = False) -> None:
        if path := ask_open_path(self._parent, "Import", "Tables (*.csv *.tsv *.txt *.xlsx)"):
            self.import_results(path, maximize=maximize)

    def _save_study(self) -> None:
        if path := ask_save_path(self._parent, "Save the study", "study.toml", "Study (*.toml)"):
            try:
                write_text(path, study_text(self._form.table()))
                self.said.emit(f"Saved {path}")
            except InputError as error:
                self.refused.emit(str(error))

    def _list_exports(self) -> None:
        menu, results = self.export_menu, self._pane.results
        menu.clear()
        for key, kind in EXPORTS.items():
            action = menu.addAction(f"{kind.title}…", partial(self.export, key))
            action.setEnabled(results is not None and kind.applies(results))
        menu.addAction("Everything…", partial(self.export, None)).setEnabled(results is not None)
        menu.addSeparator()
        menu.addAction(self.save_study)

    def export(self, key: str | None) -> None:
        results, kind = self._pane.results, EXPORTS[key] if key else None
        if kind is None or kind.is_folder:
            path = ask_folder(self._parent, "Export into this folder")
            path = path / kind.default_name if path and kind else path
        else:
            pattern = f"{kind.title} (*{Path(kind.default_name).suffix})"
            path = ask_save_path(self._parent, "Export", kind.default_name, pattern)
        if path and results:
            write = export_all if kind is None else kind.write
            self.said.emit("Exporting…")
            self._background.submit(
                lambda _: write(results, path),
                lambda _: self.said.emit(f"Saved {path}"),
                self.refused.emit,
            )
