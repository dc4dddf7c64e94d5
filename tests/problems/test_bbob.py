import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import swarmscope as ss
from swarmscope.core.checks import InputError

pytest.importorskip("ioh")


@pytest.mark.parametrize("number", range(1, 25))
@pytest.mark.parametrize("dimension", [2, 5, 40])
def test_the_optimum_is_reached_and_not_undercut_even_beyond_the_box(number, dimension):
    problem = ss.get_problem(f"bbob-f{number}", dimension, bounds=(-20, 20))
    assert problem(problem.optimum_position) == pytest.approx(problem.optimum, abs=1e-8)
    points = problem.box.sample(np.random.default_rng(1), 20)
    values = problem(points)
    assert (values >= problem.optimum).all()
    assert [problem(x) for x in points] == values.tolist()


def test_the_sphere_is_the_squared_distance_from_its_optimum():
    problem = ss.get_problem("bbob-f1")
    assert problem.bounds.tolist() == [[-5, 5], [-5, 5]]
    assert problem(problem.optimum_position + np.array([3, 4])) == pytest.approx(
        problem.optimum + 25
    )


def test_threads_and_copies_agree():
    problem = ss.get_problem("bbob-f16", 10)
    batches = np.random.default_rng(2).uniform(-5, 5, (40, 50, 10))
    expected = [problem(batch) for batch in batches]
    with ThreadPoolExecutor(2) as pool:
        assert np.array_equal(list(pool.map(problem, batches)), expected)
    assert np.array_equal(pickle.loads(pickle.dumps(problem))(batches[0]), expected[0])


def test_the_optimum_stays_where_it_is():
    with pytest.raises(InputError, match="shift does not apply"):
        ss.get_problem("bbob-f1", shift=1)
    assert ss.get_problem("bbob-f5", bounds=(-4, 4)).optimum is None  # it lies in a corner


def test_a_result_holds_the_value_of_its_point():
    problem = ss.get_problem("bbob-f10", 5)
    result = ss.minimize(problem, "cuckoo", budget=300, seed=1)
    assert result.fun == problem(result.x)
