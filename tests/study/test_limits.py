import sys
import tomllib

import pytest

import swarmscope as ss
from swarmscope.cli.main import main
from swarmscope.core.checks import InputError
from swarmscope.files.toml_text import parse_toml
from swarmscope.scenes.lessons import read_lesson
from swarmscope.scenes.scene_format import read_scene
from swarmscope.study.study_file import read_study_table

EXCESSES = {
    "key": ("a." * 15_000 + "a = 1", "line 2.*at most 16 parts"),
    "quoted key": ("[" + '"a" . ' * 16 + "'a']", "line 2.*at most 16 parts"),
    "curly key": ("“a”." * 15_000 + "a = 1", "line 2.*at most 16 parts"),
    "lists": ("a = " + "[" * 17 + "]" * 17, "line 2.*at most 16 deep"),
    "tables": ("a = " + "{a = " * 5000, "line 2.*at most 16 deep"),
    "after a string": ('a = ["""\\""""", ' + "[" * 5000, "line 2.*at most 16 deep"),
    "digits": ("budget = " + "9" * 400, "line 2, 'budget.*at most 200 digits"),
    "hexadecimal": ("seed = 0x" + "f_f" * 5000, "line 2, 'seed.*at most 200 digits"),
    "size": ("#" * 5_000_000, "larger than the limit of [15] MB"),
}


@pytest.mark.parametrize("read", [read_study_table, read_scene, read_lesson])
@pytest.mark.parametrize("excess", EXCESSES)
def test_every_reader_names_the_limit(tmp_path, read, excess):
    line, message = EXCESSES[excess]
    (tmp_path / "file.toml").write_text(f"version = 1\n{line}", encoding="utf-8")
    with pytest.raises(InputError, match=message):
        read(tmp_path / "file.toml")


def test_what_is_within_the_limits_or_only_text_is_read():
    wild = "[{" * 20 + "a." * 20 + "9" * 300 + "“–”"
    text = (
        f"{'k.' * 15}k = {'[' * 16}{']' * 16}\nseed = {'9' * 200}\nrow = [{'0.5, ' * 99}]\n"
        f'a = \'{wild}\'  # {wild}\nb = "\\"{wild}"\n'
        f'c = \'\'\'\n\'\'{wild}\'\'\'\'\nd = """\\"""\n{wild}"""""\n'
    )
    assert parse_toml(text) == parse_toml(f"```toml\n{text}```\n") == tomllib.loads(text)


@pytest.mark.parametrize(
    ("option", "value", "message"),
    [
        ("--budget", "9" * 400, "budget must be at most 9223372036854775807"),
        ("--iterations", "1e30", "iterations must be at most 9223372036854775807"),
        ("--seed", "9" * 201, "seed may have at most 200 digits"),
    ],
    ids=["budget", "iterations", "seed"],
)
def test_the_command_line_has_the_same_limits(capsys, option, value, message):
    assert main(["run", "--algorithm", "de", "--problem", "sphere", option, value]) == 2
    assert message in capsys.readouterr().err


def test_a_program_may_leave_the_end_to_the_target():
    problem = ss.get_problem("sphere", 2)
    assert ss.minimize(problem, "de", budget=sys.maxsize, target=1, seed=2**512).fun <= 1
    with pytest.raises(InputError, match="more than 200 digits"):
        ss.minimize(problem, "de", budget=10**5000)
