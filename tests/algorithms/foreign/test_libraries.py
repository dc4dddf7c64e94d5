"""Other libraries' optimizers, against what the libraries give by themselves."""

from itertools import zip_longest

import numpy as np
import pytest
from scipy import optimize

import swarmscope as ss
from swarmscope.algorithms import get_algorithm
from swarmscope.algorithms.foreign import from_scipy, libraries
from swarmscope.batch.identities import algorithm_identity
from swarmscope.core.run import Run
from swarmscope.core.stopping import Stopping
from swarmscope.study.plan import AlgorithmEntry

BOUNDS = [(-2.0, 3.0)] * 2
VALLEY = ss.Problem(optimize.rosen, BOUNDS)


def generator_of(seed):
    return Run(VALLEY, get_algorithm("random"), {}, Stopping(1), seed).optimizer.rng


def check_interleaved(algorithm, **settings):
    def frames(seed):
        problem = VALLEY if seed == 1 else ss.Problem(optimize.rosen, [(-1, 4)] * 3)
        return ss.steps(problem, algorithm, budget=90, seed=seed, population=10, **settings)

    alone = [frame.positions.tolist() for frame in frames(1)]
    beside = [a.positions.tolist() for a, _ in zip_longest(frames(1), frames(2)) if a]
    assert len(alone) > 1
    assert beside == alone


@pytest.mark.parametrize("name", from_scipy.TITLES)
def test_scipy_methods_repeat_when_interleaved(name):
    check_interleaved(f"scipy:{name}")


def test_annealing_gives_scipys_own_result():
    own = optimize.dual_annealing(
        optimize.rosen, BOUNDS, maxfun=200, no_local_search=True, rng=generator_of(1)
    )
    ours = ss.minimize(VALLEY, "scipy:dual_annealing", budget=200, seed=1, no_local_search=True)
    assert ours.fun == own.fun


def test_evolution_shows_scipys_population():
    first = np.random.default_rng(0).uniform(-2, 3, (8, 2))
    *_, last = ss.steps(
        VALLEY, "scipy:differential_evolution", iterations=5, seed=1, population=8, initial=first
    )
    rng = generator_of(1)
    rng.random((8, 2))  # the scatter that `initial` replaces
    own = optimize.differential_evolution(
        optimize.rosen, BOUNDS, init=first, maxiter=5, polish=False, rng=rng
    )
    assert last.positions.tolist() == own.population.tolist()
    assert last.values.tolist() == own.population_energies.tolist()
    assert "own population" in last.caption


def test_mealpy_gives_its_own_result_with_epochs_that_fit():
    mealpy = pytest.importorskip("mealpy")
    problem = mealpy.Problem(
        mealpy.FloatVar(*np.transpose(BOUNDS)), obj_func=optimize.rosen, log_to=None
    )
    assert problem.n_objs == 1  # so that finding out draws nothing from the seed
    seed = int(generator_of(1).integers(2**32))
    for name, per_epoch in (("OriginalWOA", 10), ("OriginalTLO", 20)):
        model = mealpy.get_optimizer_by_class(name)(epoch=12, pop_size=10)
        own = model.solve(problem, seed=seed).target.fitness
        budget = 10 + 12 * per_epoch
        ours = ss.minimize(VALLEY, f"mealpy:{name}", budget=budget, seed=1, population=10)
        assert (ours.fun, ours.nit) == (own, 12)
    check_interleaved("mealpy:JADE")  # it draws from the global generator
    assert ss.minimize(VALLEY, "mealpy:OriginalTS", budget=400, seed=1).nfev == 400  # no agents yet
    listed = {each[7:] for each in libraries.library_titles() if each.startswith("mealpy:")}
    assert listed == set(mealpy.get_all_optimizers(verbose=False))


def test_niapy_gives_its_own_result():
    basic = pytest.importorskip("niapy.algorithms.basic")
    from niapy.task import Task

    model = basic.BatAlgorithm(population_size=10, loudness=0.6, seed=generator_of(1))
    _, own = model.run(Task("sphere", 2, -2, 3, max_evals=130))
    bowl = ss.Problem(lambda x: np.sum(x**2), BOUNDS)
    ours = ss.minimize(bowl, "niapy:BatAlgorithm", budget=130, seed=1, population=10, loudness=0.6)
    assert ours.fun == own
    assert ss.minimize(bowl, "niapy:RandomSearch", budget=20).nfev == 20


@pytest.mark.parametrize(
    ("typed", "meant"), [("scipy:nelder-mead", "scipy:Nelder-Mead"), ("scypi:direct", "scipy")]
)
def test_a_mistyped_name_suggests_the_nearest(typed, meant):
    with pytest.raises(ValueError, match=f"did you mean '{meant}'"):
        get_algorithm(typed)


def test_a_missing_library_says_how_to_install_it(monkeypatch):
    monkeypatch.setattr(libraries, "_entries", lambda library: {})
    with pytest.raises(ValueError, match="pip install --no-deps mealpy"):
        get_algorithm("mealpy:OriginalGWO")


def test_they_are_listed_apart_and_stored_with_their_version():
    assert "scipy:direct" in libraries.library_titles().keys() - ss.algorithm_ids()
    identity = algorithm_identity(AlgorithmEntry("d", "scipy:direct", {}), {})
    assert (
        f'"the version of scipy": "{pytest.importorskip("scipy").__version__}"' in identity.settings
    )
