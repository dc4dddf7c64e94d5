import subprocess
import sys

PROGRAM = """
import sys
import pyqtgraph
from swarmscope.gui.base.application import application
print("matplotlib.ft2font" in sys.modules)
sys.platform = "win32"
application(offscreen=True)
print("matplotlib.ft2font" in sys.modules)
"""


def test_on_windows_the_library_that_can_deadlock_a_worker_is_loaded_at_the_start():
    done = subprocess.run([sys.executable, "-c", PROGRAM], capture_output=True, text=True)
    assert done.stdout.split() == ["False", "True"], done.stderr
