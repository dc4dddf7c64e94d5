import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from swarmscope.scales import LinearScale, LogScale, steady_scale, tight_scale


def test_decades_are_evenly_spaced():
    values = np.array([1e-4, 1e-2, 1.0])
    scale = steady_scale(values, logarithmic=True)
    assert scale.shares(values) == pytest.approx([0, 0.5, 1])
    assert [text for _, text in scale.ticks(5)] == ["1e-4", "0.001", "0.01", "0.1", "1"]


def test_zero_and_negative_values_have_their_own_places():
    values = np.array([-100.0, -1.0, 0.0, 1.0, 100.0])
    scale = steady_scale(values, logarithmic=True)
    ticks = {text: place for place, text in scale.ticks(8)}
    assert [ticks[text] for text in ("-100", "-1", "0", "1", "100")] == pytest.approx(
        scale.shares(values)
    )
    assert (np.diff(scale.shares(values)) > 0.05).all()


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.lists(st.floats(), min_size=1, max_size=6), st.booleans())
def test_any_values_fit_in_order(numbers, logarithmic):
    values = np.sort(numbers)
    scale = steady_scale(values, logarithmic)
    heights = scale.shares(values[np.isfinite(values)])
    assert ((heights > -1e-9) & (heights < 1 + 1e-9)).all()
    assert (np.diff(heights) >= 0).all()
    assert all(-1e-3 < place < 1.001 for place, _ in scale.ticks(6))


@pytest.mark.parametrize(
    ("values", "kind"),
    [
        ([0, 1e-300, 1e5], LogScale),
        ([-1.03, 0, 2, 1e7], LogScale),
        ([-1e308, 1e308], LogScale),
        ([5e-324, 1e-323], LogScale),
        ([-12000, -3000], LinearScale),
        ([1, 1 + 1e-9], LinearScale),
        ([1e-100, 3e-100], LinearScale),
        ([0], LinearScale),
        ([7], LinearScale),
    ],
)
def test_a_scale_keeps_order_and_has_distinct_ticks(values, kind):
    scale = tight_scale(np.array([*values, np.inf]))
    places = scale.place(np.array([*values, np.inf]))
    assert isinstance(scale, kind)
    assert (np.diff([scale.low, *places[:-1], scale.high, places[-1]]) > 0).all()
    labels = [label for _, label in scale.ticks(8)]
    assert len(set(labels)) == len(labels) >= 2


def test_log_ticks_stand_at_their_numbers():
    scale = LogScale.around(np.array([-10, 0, 0.1, 100]))
    ticks = {label: place for place, label in scale.ticks(12, superscripts=True)}
    expected = scale.shares(np.array([-10, 0, 0.1, 100]))
    np.testing.assert_allclose([ticks[label] for label in ("-10¹", "0", "10⁻¹", "10²")], expected)
