import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from swarmscope.gui.plots.scales import fit_scale


def test_decades_are_evenly_spaced():
    values = np.array([1e-4, 1e-2, 1.0])
    scale = fit_scale(values, logarithmic=True)
    assert scale.heights(values) == pytest.approx([0, 0.5, 1])
    assert [text for _, text in scale.ticks(5)] == ["1e-4", "0.001", "0.01", "0.1", "1"]


def test_zero_and_negative_values_have_their_own_places():
    values = np.array([-100.0, -1.0, 0.0, 1.0, 100.0])
    scale = fit_scale(values, logarithmic=True)
    ticks = {text: place for place, text in scale.ticks(8)}
    assert [ticks[text] for text in ("-100", "-1", "0", "1", "100")] == pytest.approx(
        scale.heights(values)
    )
    assert (np.diff(scale.heights(values)) > 0.05).all()


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.lists(st.floats(), min_size=1, max_size=6), st.booleans())
def test_any_values_fit_in_order(numbers, logarithmic):
    values = np.sort(numbers)
    scale = fit_scale(values, logarithmic)
    heights = scale.heights(values[np.isfinite(values)])
    assert ((heights > -1e-9) & (heights < 1 + 1e-9)).all()
    assert (np.diff(heights) >= 0).all()
    assert all(-1e-3 < place < 1.001 for place, _ in scale.ticks(6))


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
    user.choose(user.live.plots.x_axis, "iterations")
    assert user.live.plots.convergence.x_end == 20
