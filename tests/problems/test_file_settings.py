import pytest

import swarmscope as ss
from swarmscope.core.checks import InputError
from swarmscope.problems.python_file import problems_in_file

BOX = "bounds = [(-5, 5), (-5, 5)]\n"
SPHERE = "def f(x): return x[0] ** 2 + x[1] ** 2\n"
LINE = "def g(x): return x[0] + x[1] - 2\n"


@pytest.fixture
def load(tmp_path):
    def problem(text, name=""):
        (tmp_path / "own.py").write_text(text)
        return ss.get_problem(f"{tmp_path / 'own.py'}:{name}")

    return problem


@pytest.mark.parametrize(
    "lines",
    [
        'constraints = [{"type": "ineq", "fun": g}]',
        'CONSTRAINTS = {"type": "ineq", "fun": g}',
        'cons = ({"type": "ineq", "fun": lambda x: g(x)},)',
        'con1 = {"type": "ineq", "fun": g}\ncons = [con1]\nconstraints = cons',
        "from scipy.optimize import *\nconstraint = NonlinearConstraint(g, 0, 99)",
        "constraints = [lambda x: -g(x)]",
        "constraints = [lambda x: g(x) >= 0]",
        "def constraints(x): return [-g(x)]",
        'def constraints(x): return g(x)\ncons = {"type": "ineq", "fun": constraints}',
        'cons = [{"type": "ineq", "fun": g}]\ndef main(): print(cons)',
    ],
)
def test_constraints_are_honoured_and_are_no_objectives(load, tmp_path, lines):
    problem = load(BOX + LINE + SPHERE + lines)
    assert problem([3, 4]) == 25
    assert (problem.violation([0.5, 0.5]), problem.violation([3, 4])) == (1, 0)
    assert problems_in_file(tmp_path / "own.py") == [f"{tmp_path / 'own.py'}:f"]


@pytest.mark.parametrize(
    "line", ["maximize = True", "MAXIMISE = 1", "minimize = False", 'direction = "maximize"']
)
def test_maximising(load, line):
    assert load(BOX + SPHERE + line).maximize is True


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("lb = [0, 1]\nub = [2, 3]", [[0, 2], [1, 3]]),
        ("LB, UB, DIM = -1, 1, 3", [[-1, 1]] * 3),
        ("lower_bounds = 0\nupper_bounds = [1, 2]", [[0, 1], [0, 2]]),
        ("bnds = ((0, 1), (2, 3))", [[0, 1], [2, 3]]),
        ("bounds = (0, 1)\nD = 4", [[0, 1]] * 4),
        ("lb, ub = [0, 1], [2, 3]\nbounds = list(zip(lb, ub))", [[0, 2], [1, 3]]),
        ("from scipy.optimize import Bounds\nbounds = Bounds([0, 1], [2, 3])", [[0, 2], [1, 3]]),
    ],
)
def test_bounds(load, lines, expected):
    assert load(SPHERE + lines).bounds.tolist() == expected


def test_integers_batches_and_arguments(load):
    problem = load(
        BOX + "integrality = [True, False]\nVECTORIZED = True\nargs = (10, 1)\n"
        "def f(x, a, b): return a * x[:, 0] + b * x[:, 1]"
    )
    assert problem([[1.2, 0.5], [2.9, 0.25]]).tolist() == [10.5, 30.25]


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ("contraints = [lambda x: x[0]]", "contraints looks like a constraint"),
        ("def constraint1(x): return x[0]", "constraint1 looks like a constraint"),
        ("def constraint(x): return x[0]", "constraint looks like a constraint"),
        ('a = {"type": "eq", "fun": sum}', "a looks like a constraint"),
        ("A_ub = [[1, 1]]", "A_ub looks like a constraint"),
        ('setup = {"minmax": "max"}', "minmax'. would be ignored"),
        ('if __name__ == "__main__":\n    cons = [f]', "cons is set only in the main program"),
        ("constraints = 3", "constraints must be"),
        ("integers = [0]", "is it `integrality`"),
        ("maximze = True", "is it `maximize`"),
        ('maximize = "no"', "maximize must be True or False"),
        ("maximize = minimize = True", "disagree"),
        ("BOUNDS = [(0, 1)] * 2", "both set bounds"),
        ("lb = [0, 0]", "set both lb and ub"),
        ("lb, ub = 0, 1", "lb and bounds disagree"),
        ("dim = 3", "dim is 3, but there are 2"),
        ("args = (1,)", "cannot take x and args"),
        ("maximize = True\ndef f(x): return -x[0] if maximize else x[0]", "changed its sign"),
        ("constraints = [f]", "not an objective"),
    ],
)
def test_what_cannot_be_honoured_is_refused(load, lines, cause):
    with pytest.raises(InputError, match=rf"in own\.py, .*{cause}"):
        load(BOX + SPHERE + lines, "f")


def test_names_that_the_code_uses_itself_are_left_alone(load, caplog):
    problem = load(
        BOX + "from scipy.optimize import minimize\nlimits = [3]\nupper = 2\n_maximize = True\n"
        "x0 = [0, 0]\ndef constraint(x): return x[0] - upper\n"
        "def f(x): return limits[0] + constraint(x)"
    )
    assert (problem([4, 0]), problem.constraints, problem.maximize) == (5, (), False)
    assert "x0 has no effect" in caplog.text


def test_a_ready_problem_leaves_no_setting_behind(load):
    text = "import swarmscope as ss\n" + BOX + SPHERE + "maximize = True\np = ss.Problem(f, bounds"
    assert load(text + ", maximize=maximize)").maximize
    with pytest.raises(InputError, match="maximize has no effect on p"):
        load(text + ")")


FIT = (
    BOX
    + """t, y = 2, 3
def model(t, a, b, c): return a * t + b + c
def sse(x, t, y): return (model(t, *x, 0) - y) ** 2
"""
)


@pytest.mark.parametrize("other", ["", "def report(x): print(sse(x, t, y))"])
def test_the_function_that_takes_the_args_is_the_objective(load, other):
    text = f"{FIT}args = (t, y)\n{other}"
    assert load(text)([4, 5]) == 100
    with pytest.raises(InputError, match="all its variables as its first argument"):
        load(text, "model")


@pytest.mark.parametrize(
    ("text", "hint"),
    [
        (FIT, r"in own\.py, sse\(x, t, y\) needs more than x: add `args = \(t, y\)`"),
        (BOX + "def f(x, a, *, b): return 0", r"`args = \(a,\)` and `kwargs = dict\(b=b\)`"),
        (BOX + "def norm(v): return 0\ndef f(x, a): return norm(x - a)", "norm, f; choose"),
        (FIT + "def read(path): pass\ndef main(): de(sse, bounds, args=(t, y))", "read, sse; "),
        ("def cem(func, bounds, seed=None): pass", "cem.* must be named rng"),
    ],
)
def test_missing_args_are_named_and_no_helper_stands_in(load, text, hint):
    with pytest.raises(InputError, match=hint):
        load(text)


def test_a_decorator_may_supply_the_arguments(load):
    text = "import functools\ndef _f(x, a): return a\nf = functools.wraps(_f)(lambda x: _f(x, 7))"
    assert load(BOX + text + "\ndef plot(x, title): pass")([0, 0]) == 7
