import ast
from dataclasses import replace

import numpy as np
import pytest

from swarmscope.core.scoring import ConstraintHandling
from swarmscope.core.steering import Steering
from swarmscope.core.stopping import Stopping
from swarmscope.problems.choice import ProblemChoice
from swarmscope.scenes.python_lines import python_lines
from swarmscope.scenes.scene import Scene

PLAIN = Scene("cuckoo", ProblemChoice("levy", 2, 5), {"population": 8}, Stopping(120), 3)
FORMULA = {
    "formula": "-(x - 1.5)^2\n - y^2",
    "bounds": [[-4, 4], [0, 3]],
    "constraints": ["x + y <= 2", "x = 2*y"],
    "integers": ["x"],
    "maximize": True,
    "tolerance": 0.5,
}
STEERED = Steering.of(
    [[1 / 3, 2]], [[-1, 1], [2, 3]], [(n, "scale_factor", n / 11) for n in range(2, 8)], [30]
)


def assert_replays(scene):
    names = {}
    exec(python_lines(scene), names)
    ours, theirs = scene.start().finish(), names["result"]
    assert (theirs.fun, list(theirs.x), theirs.nfev) == (ours.fun, list(ours.x), ours.nfev)


def test_a_plain_scene_is_a_few_plain_lines():
    assert python_lines(PLAIN).splitlines() == [
        "import swarmscope as ss",
        "",
        'problem = ss.get_problem("levy", dimension=2, shift=5)',
        'result = ss.minimize(problem, "cuckoo", budget=120, seed=3, population=8)',
        "print(result.fun, result.x)",
    ]


@pytest.mark.parametrize(
    "differences",
    [
        {"problem": ProblemChoice("sphere", 3, 0, 0, (-2, 9)), "seed": 0},
        {"problem": ProblemChoice("sphere", 2, optimum_at=(np.float64(1 / 3), -7.0))},
        {"problem": ProblemChoice("sphere", 1, optimum_at=(4.0,))},
        {"problem": ProblemChoice.from_table(FORMULA)},
        {"problem": ProblemChoice.from_table({"formula": "sum(x_i^2)", "dimension": 4})},
        {"stopping": Stopping(iterations=4, target=0.0)},
        *(
            {"problem": ProblemChoice("welded-beam"), "constraint_handling": handling}
            for handling in (ConstraintHandling("death"), ConstraintHandling("static", 1e-3))
        ),
        {"algorithm": "de", "steering": STEERED},
    ],
)
def test_the_lines_give_the_same_run(differences):
    scene = replace(PLAIN, **differences)
    assert_replays(scene)
    assert max(map(len, python_lines(scene).splitlines())) <= 88


def test_a_file_is_named_safely_and_not_run(tmp_path):
    file = tmp_path / "it's {a} Σ.py"
    scene = replace(PLAIN, problem=ProblemChoice(f"{file}:cost"))
    python_lines(scene)  # the file does not exist yet
    file.write_text("bounds = [(-1, 2)] * 3\ndef cost(x): return sum(x**2)\n")
    assert_replays(scene)


@pytest.mark.parametrize("text", ['"); print(1) #', "a\\", "'\"\n\u2028", "C:\\new\\x.py"])
def test_text_stays_text(text):
    tree = ast.parse(python_lines(replace(PLAIN, algorithm=text)))
    assert len(tree.body) == 4
    assert tree.body[2].value.args[1].value == text
