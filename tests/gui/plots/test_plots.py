def test_earlier_runs_on_the_same_function_stay(user):
    def curves():
        return len(user.live.plots.convergence.plot.getPlotItem().listDataItems())

    user.open("bsa")
    user.run_to_the_end()
    assert curves() == 2  # best and mean
    user.open("cuckoo")
    assert curves() == 3
    user.open("cuckoo", ("levy", 2))
    assert curves() == 2


def test_the_x_axis_counts_evaluations_or_iterations(user):
    user.open("bsa", budget=630)
    user.run_to_the_end()
    assert user.live.plots.convergence.x_end == 630
    user.choose(user.live.plots.x_axis, "iterations")
    assert user.live.plots.convergence.x_end == 20
