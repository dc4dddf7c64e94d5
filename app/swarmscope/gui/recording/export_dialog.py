"""Shows how far an export has come, and lets it be cancelled."""

from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QDialog, QProgressBar, QPushButton, QWidget

from swarmscope.gui.base.background import Background
from swarmscope.gui.recording.film import Work, film
from swarmscope.gui.recording.recorder import Recorder
from swarmscope.gui.widgets.boxes import column
from swarmscope.gui.widgets.labels import label, sentence
from swarmscope.scenes.positions_csv import write_positions
from swarmscope.scenes.scene import Scene
from swarmscope.user_code.failure import describe_failure

_STEPS = 1000


class ExportDialog(QDialog):
    """Shows an export's progress, closes on success, and stays to tell of a failure."""

    def __init__(self, parent: QWidget, path: Path) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(360)
        self._path, self._share = path, 0.0
        self._work: Work | None = None
        self._recorder: Recorder[Any] | None = None
        self._background = Background(self)
        self.message = label(f"Writing {path.name}…", wrap=True)
        self.bar = QProgressBar(maximum=0, textVisible=False)
        self.bar.setAccessibleName("Progress of the export")
        self.bar.setFixedHeight(8)
        self.cancel = QPushButton("Cancel")
        self.cancel.clicked.connect(self.reject)
        box = column(self, self.message, self.bar, self.cancel, margins=None, spacing=12)
        box.setAlignment(self.cancel, Qt.AlignmentFlag.AlignRight)
        timer = QTimer(self, interval=100)
        timer.timeout.connect(self._show_share)
        timer.start()

    def film(self, recorder: Recorder[Any]) -> None:
        self._recorder = recorder
        self._begin(film(recorder, self._path, on_share=self._note_share))

    def tabulate(self, scene: Scene) -> None:
        def work() -> Work:
            yield lambda checkpoint: write_positions(
                scene, self._path, checkpoint, self._note_share
            )

        self._begin(work())

    def done(self, result: int) -> None:
        self._stop()
        super().done(result)

    def _begin(self, work: Work) -> None:
        self._work = work
        self.open()
        self._go_on(None)

    def _go_on(self, answer: object) -> None:
        assert self._work is not None
        try:
            self._background.submit(self._work.send(answer), self._go_on, self._fail)
        except StopIteration:
            self.accept()
        except Exception as error:
            self._fail(describe_failure(error))

    def _fail(self, reason: str) -> None:
        self._stop()
        self.message.setText(sentence(f"nothing was saved: {reason}"))
        self.bar.hide()
        self.cancel.setText("Close")

    def _stop(self) -> None:
        self._background.cancel()
        if self._work is not None:
            self._work.close()  # removes a half-written file
        if self._recorder is not None:
            self._recorder.close()
        self._work = self._recorder = None

    def _note_share(self, share: float) -> None:
        self._share = share

    def _show_share(self) -> None:
        if self._share:
            self.bar.setMaximum(_STEPS)
            self.bar.setValue(round(self._share * _STEPS))
