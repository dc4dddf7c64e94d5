import pytest

import swarmscope as ss


def failing_after(count, error, seen):
    def objective(x):
        if len(seen) == count:
            raise error
        seen.append(x[0])
        return x[0]

    return ss.Problem(objective, [(0, 1)])


@pytest.mark.parametrize("error", [KeyError("mesh"), KeyboardInterrupt()])
def test_the_original_exception_carries_the_best_so_far(error):
    seen = []
    with pytest.raises(type(error)) as caught:
        ss.minimize(failing_after(70, error, seen), "de", seed=1)
    assert caught.value is error
    assert (error.partial_result.nfev, error.partial_result.fun) == (70, min(seen))
    assert "partial_result" in error.__notes__[0]


def test_before_any_evaluation_there_is_no_partial_result():
    with pytest.raises(KeyError) as caught:
        ss.minimize(failing_after(0, KeyError(), []), "de")
    assert caught.value.partial_result is None
