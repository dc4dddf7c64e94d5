import numpy as np
import pytest

from swarmscope.gui.plots.chart import Chart, Line
from swarmscope.problems.choice import ProblemChoice


def test_earlier_runs_on_the_same_function_stay(user):
    def curves():
        return len(user.live.plots.convergence.plot.getPlotItem().listDataItems())

    user.open("bsa")
    user.run_to_the_end()
    assert curves() == 2  # best and mean
    user.open("cuckoo")
    assert curves() == 3
    user.open("cuckoo", ("levy", 2))
    assert curves() == 2


def test_the_x_axis_counts_evaluations_or_iterations(user):
    user.open("bsa", budget=630)
    user.run_to_the_end()
    assert user.live.plots.convergence.x_end == 630
    user.live.plots.by_iteration.trigger()
    assert user.live.plots.convergence.x_end == 20


@pytest.mark.parametrize("values", [(4, 6, 9), (-9, -6, -4), (1.05, 3.15, 9.45), (1, 10, 100)])
def test_a_log_axis_spaces_equal_ratios_equally_however_narrow(qtbot, values):
    chart, values = Chart("Test"), np.array(values, dtype=float)
    qtbot.addWidget(chart)
    chart.draw([Line(np.arange(3), values, "red")], (), x_name="", x_limit=2, logarithmic=True)
    low, middle, high = chart.scale.shares(values)
    assert middle - low == pytest.approx(high - middle)
    assert high > low
    places, labels = zip(*chart.scale.ticks(6), strict=True)
    assert places == pytest.approx(chart.scale.shares(np.array(labels, dtype=float)))


def test_no_error_is_promised_without_an_optimum(user):
    chooser = user.live.plots.y_axis
    user.choose(chooser, "error")
    user.open(problem=ProblemChoice.from_table({"formula": "x^2 + y"}))
    assert chooser.currentText() == "Log value"
    user.open()
    assert chooser.currentText() == "Log error"
