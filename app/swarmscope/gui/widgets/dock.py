"""A movable panel with a quiet title row that can hold controls."""

from PySide6.QtWidgets import QDockWidget, QHBoxLayout, QWidget

from swarmscope.gui.widgets.labels import label


def dock(title: str, content: QWidget, *controls: QWidget) -> QDockWidget:
    made = QDockWidget(title)
    made.setObjectName(title)  # the key of its place in the saved layout
    made.setWidget(content)
    features = QDockWidget.DockWidgetFeature
    made.setFeatures(features.DockWidgetMovable | features.DockWidgetClosable)
    bar = QWidget()
    row = QHBoxLayout(bar)
    row.setContentsMargins(8, 3, 6, 3)
    row.setSpacing(4)
    row.addWidget(label(title, "heading"), stretch=1)
    for control in controls:
        row.addWidget(control)
    made.setTitleBarWidget(bar)
    return made
