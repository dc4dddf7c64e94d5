import numpy as np

import swarmscope as ss
from swarmscope.core.stopping import Stopping
from swarmscope.problems.choice import ProblemChoice
from swarmscope.scenes.playback import Playback
from swarmscope.scenes.scene import Scene


def test_a_long_history_is_thinned_evenly_and_stays_true():
    scene = Scene(
        "random", ProblemChoice("sphere", 2), {"population": 2}, Stopping(iterations=3001)
    )
    curves = Playback(scene).play().curves
    assert 250 < len(curves.best) < 520
    assert curves.iterations[[0, -1]].tolist() == [0, 3001]
    assert len(set(np.diff(curves.iterations[:-1]))) == 1

    frames = ss.steps(ss.get_problem("sphere", 2), "random", iterations=3001, seed=1, population=2)
    last_frames = {frame.iteration: frame for frame in frames}
    for iteration, evaluations, best, mean, diversity, _ in zip(*curves, strict=True):
        frame = last_frames[iteration]
        assert (evaluations, best, mean) == (
            frame.evaluations,
            frame.best_value,
            frame.values.mean(),
        )
        assert np.isclose(diversity, np.linalg.norm(np.subtract(*frame.positions)) / 2)
