"""How quickly the window opens and draws. Needs a display; on a server, use xvfb-run.

python tests/benchmarks/window.py [start] [draw] [race] [stall] [jump] [preview] [memory]
"""

import gc
import itertools
import math
import subprocess
import sys
import tempfile
import time
import timeit
from pathlib import Path

import numpy as np
from PySide6.QtCore import QEventLoop, QSize, Qt, QTimer

from swarmscope.core.stopping import Stopping
from swarmscope.gui.base.application import application
from swarmscope.gui.base.background import end_all_threads
from swarmscope.gui.controls.transport import SPEEDS
from swarmscope.gui.window.main_window import Window
from swarmscope.problems.choice import ProblemChoice
from swarmscope.scenes.playback import Playback
from swarmscope.scenes.race import Race
from swarmscope.scenes.scene import FIRST_LAUNCH, Scene

SIZES = (QSize(1280, 720), QSize(1920, 1080))
FLAT_OUT = SPEEDS.index(math.inf)
FIRST_PICTURE = """
import os, sys, pathlib
from swarmscope.gui import launch as app
from swarmscope.cli.main import main
app.settings_folder = lambda: pathlib.Path(sys.argv[1])
from swarmscope.gui.landscape.canvas import Canvas
paint = Canvas.paintEvent
def paint_and_leave(self, event):
    paint(self, event)
    if self.terrain_loader.detail:
        os._exit(0)
Canvas.paintEvent = paint_and_leave
main([])
"""


def report(what, measured, target):
    """A shared machine's speed varies, so a fixed loop is timed beside each figure."""
    loop = 1000 * np.median(timeit.repeat("sum(i * i for i in range(100_000))", number=1))
    print(f"{what:<70}{measured:7.1f} ms  {measured / target:.2f} of {target:<4}  loop {loop:.1f}")


def wait_until(condition):
    loop, poll = QEventLoop(), QTimer(interval=20)
    poll.timeout.connect(lambda: condition() and loop.quit())
    poll.start()
    loop.exec()
    poll.stop()


def opened(size):
    window = Window(size)
    window.show()
    wait_until(window.windowHandle().isExposed)
    gc.collect()
    gc.freeze()  # as the app does
    return window


def start():
    seconds = []
    for _ in range(5):
        with tempfile.TemporaryDirectory() as folder:
            began = time.perf_counter()
            subprocess.run([sys.executable, "-c", FIRST_PICTURE, folder], check=True)
            seconds.append(time.perf_counter() - began)
    report("launch to a drawn landscape, median of 5", 1000 * np.median(seconds), 1500)


def frame_milliseconds(playback, page):
    """The 95th percentile of 300 steps, each shown in every view."""
    seconds = []
    for _ in range(300):
        progress = playback.play(1)
        began = time.perf_counter()
        page.show_progress(progress, 0.1)
        for _ in range(2):  # the plots ask for their repaint in a second pass
            application().sendPostedEvents()
        seconds.append(time.perf_counter() - began)
        application().processEvents()
        time.sleep(0.01)
    return 1000 * np.percentile(seconds[5:], 95)


def draw():
    """With the camera following."""
    for size in SIZES:
        window = opened(size)
        live = window.live
        for algorithm in ("border-collie-herding", "bis", "cuckoo", "cobsa", "spbo"):
            problem = ProblemChoice("levy", 2, shift=1)
            playback = Playback(Scene(algorithm, problem, {"population": 200}, Stopping(40_000)))
            live.begin(playback.play(1))
            what = f"frame, 200 agents, 95th pct, {size.height()}p, {algorithm}"
            report(what, frame_milliseconds(playback, live), 16)
            live.record(playback.progress())
        window.close()


def race():
    problem = ProblemChoice("levy", 2, shift=1)
    scenes = [
        Scene(algorithm, problem, {"population": 50}, Stopping(15_000))
        for algorithm in ("border-collie-herding", "bis", "cuckoo", "cobsa")
    ]
    for size, following in itertools.product(SIZES, (False, True)):
        window = opened(size)
        window.model.open_step("", "", scenes, ())
        page = window.race()
        wait_until(lambda page=page: page.controller.settled)
        page.view.follow.setChecked(following)
        what = f"race frame, 4 x 50 agents, 95th pct, {size.height()}p{', following' * following}"
        report(what, frame_milliseconds(Race(scenes), page), 33)
        window.close()


def stall():
    window = opened(SIZES[1])
    window.live.transport.speed.setValue(FLAT_OUT)
    beats = []
    heart = QTimer(interval=1, timerType=Qt.TimerType.PreciseTimer)
    heart.timeout.connect(lambda: beats.append(time.perf_counter()))
    heart.start()
    for algorithm, dimension in (("border-collie-herding", 2), ("bis", 30), ("spbo", 1000)):
        problem = ProblemChoice("rastrigin", dimension, shift=1)
        window.live.model.open(Scene(algorithm, problem, stopping=Stopping(10**9)), play=True)
        wait_until(lambda: window.live.player.progress is not None)
        beats.clear()
        wait_until(lambda: len(beats) > 1 and beats[-1] - beats[0] > 5)
        what = f"longest stall, flat out, {algorithm}, D={dimension}"
        report(what, 1000 * np.diff(beats).max(), 50)
    heart.stop()
    window.close()


def jump():
    """From the request to the new Frame on screen."""
    window = opened(SIZES[0])
    player, loop = window.live.player, QEventLoop()
    player.progressed.connect(loop.quit)
    for algorithm, dimension in (
        ("border-collie-herding", 2),
        ("bis", 30),
        ("cobsa", 30),
        ("spbo", 2),
    ):
        problem = ProblemChoice("rastrigin", dimension, shift=1)
        window.live.model.open(
            Scene(algorithm, problem, stopping=Stopping(iterations=1000)), False, 1000
        )
        wait_until(lambda: player.idle)
        seconds = []
        for iteration in np.random.default_rng(1).integers(0, 1000, 40).tolist():
            began = time.perf_counter()
            player.seek(iteration)
            while player.progress.frame.iteration != iteration:
                loop.exec()
            application().processEvents()
            seconds.append(time.perf_counter() - began)
            wait_until(lambda: player.idle)
        report(
            f"longest of 40 jumps in 1,000 iterations, {algorithm}, D={dimension}",
            1000 * max(seconds),
            100,
        )
    window.close()


def preview():
    """From a move of the slider to the curve of its setting on screen, beside a playing run."""
    window = opened(SIZES[0])
    live, loop = window.live, QEventLoop()
    view = live.docks.show("Preview")
    view.previewer.ready.connect(loop.quit)
    for algorithm in ("border-collie-herding", "bis", "cuckoo", "pso"):
        live.model.open(FIRST_LAUNCH.choosing(algorithm, None), play=True)
        slider = list(live.panel.algorithm.form.numbers.values())[1].slider
        seconds = []
        for share in np.linspace(0.3, 0.9, 10):
            wait_until(lambda: view.preview is not None)
            began = time.perf_counter()
            slider.setValue(round(share * slider.maximum()))
            wanted = live.panel.scene().parameters
            while view.preview is None or view.preview.scene.parameters != wanted:
                loop.exec()
            application().processEvents()
            seconds.append(time.perf_counter() - began)
        report(f"slowest of 10 previews, {algorithm}", 1000 * max(seconds), 300)
    window.close()


def memory():
    def megabytes():
        return int(Path("/proc/self/statm").read_text().split()[1]) * 4096 / 1e6

    window = opened(SIZES[0])
    player = window.live.player
    window.live.transport.speed.setValue(FLAT_OUT)
    problem = ProblemChoice("levy", 2, shift=1)
    scene = Scene("border-collie-herding", problem, stopping=Stopping(iterations=100_000))
    window.live.model.open(scene, play=True)
    used = []
    for mark in (25_000, 50_000, 75_000, 100_000):
        wait_until(lambda mark=mark: player.progress and player.progress.frame.iteration >= mark)
        used.append(megabytes())
    print("memory at each quarter of 100,000 iterations:", *(f"{mb:.0f} MB" for mb in used))
    print(f"  the last over the second: {used[3] / used[1]:.3f}")
    window.close()


if __name__ == "__main__":
    application()
    parts = {part.__name__: part for part in (start, draw, race, stall, jump, preview, memory)}
    for name in sys.argv[1:] or parts:
        parts[name]()
    end_all_threads(5)
