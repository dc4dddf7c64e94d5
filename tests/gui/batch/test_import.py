import threading
from dataclasses import replace

import pytest
from PySide6.QtWidgets import QProgressDialog, QPushButton

from swarmscope.analysis.export import EXPORTS
from swarmscope.gui.batch import file_commands
from swarmscope.gui.batch.import_dialog import ImportDialog


@pytest.fixture
def batch(user):
    return user.window.batch()


@pytest.fixture
def review(user, batch, tmp_path):
    """Opens a folder of the given files, and returns the dialog once it has read them."""

    def review(**files):
        folder = tmp_path / "-".join(files)
        folder.mkdir()
        for name, text in files.items():
            (folder / f"{name}.csv").write_text(text)
        batch.files.open_folder(folder)
        return settled(user, batch.findChildren(ImportDialog)[-1])

    return review


def settled(user, dialog):
    user.wait(lambda: dialog.summary.text() != "Reading…")
    return dialog


def pick(user, chooser, text):
    chooser.showPopup()
    view = chooser.view()
    view.setCurrentIndex(view.model().index(chooser.findText(text), 0))
    user.qtbot.keyClick(view, "\r")


def test_roles_and_direction_are_corrected_before_ranking(user, batch, review):
    dialog = review(paper="problem;Size;A;B\nf1;7;1,5;2\nf2;7;4;3\n")
    assert "3 algorithms (Size, A, B)" in dialog.summary.text()
    pick(user, dialog.role_choosers()[1], "skip")
    pick(user, settled(user, dialog).choosers["maximize"], "higher")
    assert "column B (Size)" in settled(user, dialog).skipped.toPlainText()
    assert batch.pane.results is None
    user.click(dialog.alone)
    assert batch.pane.results.algorithms == ("A", "B")
    assert batch.pane.results.problems[0].maximize
    assert "Higher is better" in batch.pane.account.text()


def test_a_doubt_holds_the_ranking_until_it_is_answered(user, batch, review):
    dialog = review(paper="problem;A;B\nf1;1,234;2\n")
    assert "row 2, column B" in dialog.trouble.text()
    assert not dialog.alone.isEnabled()
    pick(user, dialog.choosers["decimal"], ",")
    user.click(settled(user, dialog).alone)
    assert batch.pane.results.runs["best"].tolist() == [1.234, 2]


@pytest.mark.parametrize(("button", "names"), [("beside", "ABCD"), ("alone", "CD")])
def test_a_second_import_joins_or_replaces_the_first(user, batch, review, button, names):
    user.click(review(A="F1,F2\n1,2\n", B="F1,F2\n3,4\n").alone)
    user.click(getattr(review(paper="problem,C,D\nf1,1,2\nf2,4,3\n"), button))
    assert "".join(batch.pane.results.algorithms) == names


def test_an_export_gets_the_reference_and_can_be_cancelled(
    user, batch, review, monkeypatch, tmp_path
):
    references, ended = [], threading.Event()

    def write_for_ever(results, path, reference, checkpoint):
        references.append(reference)
        try:
            while not ended.wait(0.001):
                checkpoint()
        finally:
            ended.set()

    monkeypatch.setitem(EXPORTS, "html", replace(EXPORTS["html"], write=write_for_ever))
    monkeypatch.setattr(file_commands, "ask_save_path", lambda *_: tmp_path / "report.html")
    user.click(review(paper="problem,A,B\nf1,1,2\n").alone)
    user.choose(batch.pane.reference, 1)
    batch.files.export("html")
    progress = batch.findChild(QProgressDialog)
    user.wait(progress.isVisible)
    user.click(progress.findChild(QPushButton))
    user.wait(ended.is_set)
    assert references == [1]
