"""Loops written for other libraries, in the window."""

from PySide6.QtCore import Qt

import swarmscope as ss


def test_a_library_steps_rewinds_and_ends_as_it_does_in_python(user):
    algorithm = "scipy:differential_evolution"
    user.open(algorithm, budget=100, population=10)
    user.press(Qt.Key_Right)
    first = user.frame.positions
    user.press(Qt.Key_Right)
    user.press(Qt.Key_Left)
    assert (user.frame.positions == first).all()
    user.run_to_the_end()
    problem = ss.get_problem("sphere", dimension=2, shift=1)
    alone = ss.minimize(problem, algorithm, budget=100, seed=1, population=10)
    assert user.frame.best_value == alone.fun
