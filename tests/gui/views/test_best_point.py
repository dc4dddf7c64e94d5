from itertools import product
from xml.etree import ElementTree

import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QFont, QImage, QPainter

from swarmscope import get_problem
from swarmscope.core.design import describe_design
from swarmscope.gui.base.lettering import Lettering
from swarmscope.gui.recording.svg import svg_of
from swarmscope.gui.views.drawing_painter import DrawingPainter

AREA = QRectF(0, 0, 380, 220)


def laid_out(problem, x):
    design = describe_design(problem, x)
    return DrawingPainter(problem.draw_design(*x), design, AREA, Lettering(QFont()))


def test_the_scale_is_steady_and_the_same_both_ways():
    vessel = get_problem("pressure-vessel")
    large, small = (laid_out(vessel, x).outline for x in ((2, 2, 48, 188), (0.5, 1, 24, 88)))
    # With the axis, which juts 6 in beyond each head: 300 by 100 in, and 150 by 50 in.
    assert large.width() / large.height() == pytest.approx(3)
    assert (large.width(), large.height()) == pytest.approx((2 * small.width(), 2 * small.height()))


@pytest.mark.parametrize("name", ["three-bar-truss", "welded-beam", "spring", "pressure-vessel"])
def test_every_corner_of_the_box_fits(name):
    problem, image = get_problem(name), QImage(380, 220, QImage.Format_RGB32)
    with QPainter(image) as painter:
        for x in product(*problem.bounds.tolist()):
            drawing = laid_out(problem, x)
            drawing.paint(painter)
            assert AREA.contains(drawing.outline)


def test_the_view_draws_a_design_and_lists_the_others(user, monkeypatch):
    user.open("de", ("three-bar-truss",), budget=1000)
    result = user.run_to_the_end()
    view = user.live.docks.built["Best point"]
    assert view.picture is view.drawing
    svg = ElementTree.fromstring(svg_of(view.picture))
    words = {text.strip() for text in svg.itertext()}
    assert {"middle bar section", f"{result.x[0]:.4g} cm²", "bar stress 1"} <= words
    assert "bar stress 2" not in words
    assert not svg.findall(".//{*}image")

    with monkeypatch.context() as patch:
        patch.setattr(view.drawing, "show_progress", lambda _: pytest.fail("nothing has changed"))
        view.show_progress(user.player.progress)

    user.click(view.tabs, view.tabs.tabRect(1).center())
    assert view.table.isVisible()
    assert view.table.topLevelItem(1).text(1) == f"{result.x[0]:.7g}"
    user.click(view.tabs, view.tabs.tabRect(0).center())
    user.open("de", ("i-beam",))
    user.wait(view.table.isVisible)
    assert view.tabs.isHidden()
