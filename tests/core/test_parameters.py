from dataclasses import dataclass

import numpy as np
import pytest

from swarmscope.core.checks import InputError
from swarmscope.core.parameters import Parameters, parameter, switch


@dataclass(frozen=True)
class Example(Parameters):
    step_size: float = parameter(0.5, 0.0, 1.0, "How far.")
    greedy: bool = switch(False, "Whether to keep only gains.")


def test_values_become_the_type_of_their_default():
    given = Example.from_mapping({"population": 1e2, "step_size": 1, "greedy": np.True_}).as_dict()
    assert given == {"population": 100, "step_size": 1.0, "greedy": True}
    assert [type(value) for value in given.values()] == [int, float, bool]


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"population": 2.5}, "population must be a whole number"),
        ({"population": True}, "population must be a whole number"),
        ({"step_size": 1.5}, "step_size must be between 0 and 1"),
        ({"step_size": np.nan}, "step_size must be a finite number"),
        ({"step_size": "0.5"}, "step_size must be a finite number"),
        ({"greedy": 1}, "greedy must be true or false"),
        ({"stepsize": 0.5}, "did you mean 'step_size'"),
    ],
)
def test_a_bad_value_is_refused_by_name(values, message):
    with pytest.raises(InputError, match=message):
        Example.from_mapping(values)
