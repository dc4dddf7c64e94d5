"""The drop-down that sets a chart's upright axis."""

from swarmscope.core.arrays import Floats
from swarmscope.core.problem import Problem
from swarmscope.gui.widgets.fields import Chooser


class ScaleChooser(Chooser):
    """Chooses between a logarithmic and a linear axis."""

    def __init__(self, name: str) -> None:
        super().__init__(name, [("Log", "log"), ("Linear", "linear")])

    @property
    def logarithmic(self) -> bool:
        return bool(self.value != "linear")


class ConvergenceScale(ScaleChooser):
    """Also offers the distance from the optimal value."""

    def __init__(self) -> None:
        super().__init__("Convergence scale")
        self.addItem("Log error", "error")
        self.setToolTip("Log error shows the distance from the optimal value, if known.")

    def show_problem(self, problem: Problem) -> None:
        """Without an optimum there is no error to plot."""
        text = "Log value" if problem.optimum is None else "Log error"
        self.setItemText(self.findData("error"), text)

    def plotted(self, problem: Problem, values: Floats) -> Floats:
        if self.value != "error" or problem.optimum is None:
            return values
        return problem.optimum - values if problem.maximize else values - problem.optimum
