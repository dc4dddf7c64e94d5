import pytest
from PySide6.QtCore import QLocale, QPoint, Qt
from PySide6.QtWidgets import QApplication

import swarmscope as ss
from swarmscope.algorithms import get_algorithm
from swarmscope.gui.widgets.parameter_form import ParameterForm


@pytest.fixture(params=["en_US", "de_DE"])
def any_locale(request):
    QLocale.setDefault(QLocale(request.param))
    yield
    QLocale.setDefault(QLocale.system())


@pytest.mark.usefixtures("any_locale")
def test_numbers_are_read_as_typed(user):
    user.open("cuckoo")
    field = user.panel.algorithm.form.numbers["switch_probability"].field
    for text, value in (("0,75", 0.75), ("1e-8", 1e-8), ("0.75", 0.75)):
        user.type(field, text)
        user.rest()
        assert user.player.scene.parameters == {"switch_probability": value}


def test_a_bad_value_is_named_and_changes_nothing(user):
    user.open("bis")
    scene, field = user.player.scene, user.panel.algorithm.form.numbers["population"].field
    user.type(field, "2")
    assert user.notice() == "Population must be at least 6, not 2."
    assert user.window.model.setup == scene
    user.qtbot.keyClick(field, Qt.Key_Escape)
    assert field.text() == "30"


@pytest.mark.parametrize("text", ["auto", "0", " "])
def test_a_population_goes_back_to_its_rule(user, text):
    user.open("lshade", problem=("sphere", 2), population=9)
    field = user.panel.algorithm.form.numbers["population"].field
    user.type(field, text)
    user.rest()
    assert (field.text(), user.player.scene.parameters) == ("", {})
    assert len(user.player.progress.frame.positions) == 18 * 2


def test_a_slider_sets_its_parameter_and_reset_restores_the_paper(user):
    user.open("cuckoo")
    section = user.panel.algorithm
    slider = section.form.numbers["switch_probability"].slider
    user.click(slider, QPoint(slider.width() - 1, 5))
    user.rest()
    assert user.player.scene.parameters == {"switch_probability": 1.0}
    user.click(section.reset.associatedObjects()[-1])
    user.rest()
    assert user.player.scene.parameters == {}


def test_each_algorithm_keeps_its_own_parameters(user):
    user.open("bsa", population=12)
    user.choose(user.panel.algorithm.chooser, "cobsa")
    assert user.window.model.setup.parameters == {}
    user.choose(user.panel.algorithm.chooser, "bsa")
    assert user.window.model.setup.parameters == {"population": 12}


def test_ticking_the_box_moves_the_optimum(user):
    user.open(problem=("sphere", 2))
    assert not user.player.progress.problem.optimum_position.any()
    user.click(user.panel.problem.shift.box, QPoint(6, 8))
    user.rest()
    assert user.player.progress.problem.optimum_position.all()


def test_every_form_shows_every_parameter_with_its_help(qtbot):
    for algorithm in ss.algorithm_ids():
        parameter_class = get_algorithm(algorithm).parameter_class
        form = ParameterForm(parameter_class)
        qtbot.addWidget(form)
        widgets = {name: control.field for name, control in form.numbers.items()} | form.switches
        for name, declaration in parameter_class.declarations().items():
            assert declaration.help.split()[0] in widgets[name].toolTip()


def test_the_panel_is_as_wide_as_every_algorithm_needs(user):
    user.open()
    panel = user.panel
    panel.problem.more.trigger()
    panel.run.more.trigger()
    for algorithm in ss.algorithm_ids():
        user.window.model.choose_algorithm(algorithm)
        for _ in range(4):  # a layout tells its parent's on the next turn
            QApplication.processEvents()
        assert panel.widget().width() <= panel.viewport().width(), algorithm


def test_a_folded_control_shows_while_it_is_in_use(user):
    user.open()
    assert not user.panel.problem.rotation.isVisible()
    user.open(problem=("sphere", 2, 1, 4))
    assert user.panel.problem.rotation.isVisible()
