import sys
import threading

import pytest
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QPushButton

from swarmscope.gui.window.error_log import ErrorLog

pytestmark = pytest.mark.qt_no_exception_capture


def fail():
    raise RuntimeError("the <b>unforeseen</b>")


def test_an_error_is_logged_once_and_shown_with_details_to_copy(user, tmp_path):
    hook, log = sys.excepthook, tmp_path / "new" / "errors.log"
    button = QPushButton(user.window)
    button.clicked.connect(fail)
    with ErrorLog(log) as error_log:
        for _ in range(3):
            user.click(button)
        user.wait(lambda: error_log.dialog)
        user.click(error_log.dialog.copy)
        error_log.dialog.close()
    copied = QGuiApplication.clipboard().text()
    assert copied.count("RuntimeError: the <b>unforeseen</b>") == 1
    assert "in fail" in copied
    assert log.read_text().strip() == copied.strip()
    assert sys.excepthook is hook


def test_an_error_in_a_thread_is_shown_even_without_a_log(user, tmp_path):
    (tmp_path / "file").touch()
    with ErrorLog(tmp_path / "file" / "errors.log") as error_log:
        thread = threading.Thread(target=fail)
        thread.start()
        thread.join()
        user.wait(lambda: error_log.dialog)
        assert "unforeseen" in error_log.dialog.details.toPlainText()
        error_log.dialog.close()


def test_a_full_log_is_set_aside(tmp_path):
    log = tmp_path / "errors.log"
    log.write_text("x" * 2_000_000)
    with ErrorLog(log):
        assert log.stat().st_size == 0
    assert (tmp_path / "errors.old.log").stat().st_size == 2_000_000
