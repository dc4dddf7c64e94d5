"""How quickly a four-way race draws. Needs a display; on a server, use xvfb-run.

python tests/benchmarks/race.py
"""

import time

import numpy as np
from window import SIZES, opened, report, wait_until

from swarmscope.core.stopping import Stopping
from swarmscope.gui.application import application
from swarmscope.gui.background import end_all_threads
from swarmscope.problems.choice import ProblemChoice
from swarmscope.study.race import Race
from swarmscope.study.scene import Scene

SCENES = [
    Scene(algorithm, ProblemChoice("levy", 2, shift=1), {"population": 50}, Stopping(15_000))
    for algorithm in ("border-collie-herding", "bis", "cuckoo", "cobsa")
]


def draw(size, following):
    """Each frame is a new step of the race, shown in every lane, both plots and the board."""
    window = opened(size)
    page = window.race(SCENES)
    wait_until(lambda: page.settled)
    page.view.follow.setChecked(following)
    race, seconds = Race(SCENES), []
    for _ in range(300):
        progress = race.play(1)
        began = time.perf_counter()
        page.show_progress(progress, 0.1)
        for _ in range(2):  # the plots ask for their repaint in a second pass
            application().sendPostedEvents()
        seconds.append(time.perf_counter() - began)
        application().processEvents()
        time.sleep(0.01)
    what = f"race frame, 4 x 50 agents, 95th pct, {size.height()}p{', following' * following}"
    report(what, 1000 * np.percentile(seconds[5:], 95), 33)
    window.close()


if __name__ == "__main__":
    application()
    for size in SIZES:
        for following in (False, True):
            draw(size, following)
    end_all_threads(5)
