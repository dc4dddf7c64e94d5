"""The learning-based suite: its seeded instance, and the user's folders and zips."""

import re
import zipfile

import numpy as np
import pytest

import swarmscope as ss
from swarmscope.core.checks import InputError
from swarmscope.problems.cec import sources
from swarmscope.problems.cec.seeded import seeded_instance

F13 = "cec2015-learning-f13"  # reads all four kinds of file
POINTS = np.random.default_rng(1).uniform(-100, 100, (5, 10))


def write_instance(folder, seed=2015):
    folder.mkdir(parents=True)
    instance = seeded_instance(seed, 13, 10)
    np.savetxt(folder / "M_13_D10.txt", instance.matrices.reshape(-1, 10))
    np.savetxt(folder / "shift_data_13.txt", np.tile(instance.shifts, 10))
    np.savetxt(folder / "shuffle_data_13_D10.txt", instance.shuffles + 1, "%d", delimiter="\t")
    np.savetxt(folder / "bias_13.txt", instance.biases)
    (folder / "bias_9.txt").write_text("0 100 200")
    return folder


def zipped(folder, method=zipfile.ZIP_DEFLATED):
    path = folder.with_suffix(".zip")
    with zipfile.ZipFile(path, "w", method) as archive:
        for file in sorted(folder.rglob("*.txt")):
            archive.write(file, file.relative_to(folder))
    return path


@pytest.fixture
def folder(tmp_path):
    return write_instance(tmp_path / "input_data")


@pytest.fixture(params=[lambda folder: folder, zipped], ids=["folder", "zip"])
def pack(request):
    return request.param


def test_the_seeded_instance_says_what_it_is():
    assert ss.get_problem(F13).source == "seeded instance 2015, not the organisers' data"


def test_seeded_centres_lie_in_different_strips_of_every_variable():
    strips = (seeded_instance(1, 15, 30).shifts + 80) // 16
    assert (np.sort(strips, axis=0) == np.arange(10)[:, None]).all()


@pytest.mark.parametrize(
    ("number", "sizes", "conditions"),
    [(1, [3, 3, 4], [1, 2, 1]), (6, [3, 3, 4], [1, 1, 1]), (8, [1, 2, 2, 2, 3], [1, 2, 1, 2, 1])],
)
def test_seeded_matrices_are_shuffled_blocks(number, sizes, conditions):
    instance = seeded_instance(1, number, 10)
    blocks = instance.matrices[0][np.ix_(instance.shuffles[0], instance.shuffles[0])]
    owner = np.repeat(range(len(sizes)), sizes)
    assert ((blocks != 0) == (owner[:, None] == owner)).all()
    for index, condition in enumerate(conditions):
        stretches = np.linalg.svdvals(blocks[np.ix_(owner == index, owner == index)])
        assert (stretches.min(), stretches.max()) == pytest.approx((1, condition))


def test_seeded_biases_are_dealt_anew_but_some_keep_zero_first():
    def best_components(number):
        return {seeded_instance(seed, number, 2).biases.argmin() for seed in range(10)}

    assert best_components(9) == best_components(11) == best_components(14) == {0}
    assert len(best_components(12)) > 1
    assert sorted(seeded_instance(1, 12, 2).biases) == [0, 100, 100, 200, 200]


def test_the_shallowest_instance_is_read(tmp_path, pack):
    write_instance(tmp_path / "code" / "input_data")
    write_instance(tmp_path / "code" / "archive" / "older", seed=1)
    problem = ss.get_problem(F13, data=pack(tmp_path / "code"))
    assert problem(POINTS).tolist() == ss.get_problem(F13)(POINTS).tolist()
    assert re.fullmatch("files, SHA-256 [0-9a-f]{64}", problem.source)


@pytest.mark.parametrize("encoding", ["ascii", "utf-8-sig", "utf-16"])
def test_the_source_follows_the_numbers_and_not_their_spelling(folder, encoding):
    before = ss.get_problem(F13, data=folder).source
    for file in folder.iterdir():
        text = "\n" + file.read_text().replace("e+0", "e+00")
        file.write_text(text, encoding, newline="\r\n")
    assert ss.get_problem(F13, data=folder).source == before

    (folder / "bias_13.txt").write_text("1 2 3 4 0")
    edited = ss.get_problem(F13, data=folder)
    assert edited.source != before
    assert (edited.optimum_position == seeded_instance(2015, 13, 10).shifts[4]).all()


@pytest.mark.parametrize(
    ("name", "text", "complaint"),
    [
        ("M_13_D10.txt", None, "is missing"),
        ("M_13_D10.txt", "", "too short"),
        ("M_13_D10.txt", "1 " * 499, "needs 500 numbers, not 499"),
        ("M_13_D10.txt", "1,5 " * 500, "not '1,5'"),
        ("M_13_D10.txt", "nan " * 500, "finite"),
        ("M_13_D10.txt", "1e999 " * 500, "finite"),
        ("shift_data_13.txt", "1 " * 500, "needs 5 lines"),
        ("shift_data_13.txt", "1 2 3\n" * 50, "needs 10 numbers, not 3"),
        ("shuffle_data_13_D10.txt", "0 1 2 3 4 5 6 7 8 9 " * 5, "permutations of 1 to 10"),
        ("shuffle_data_13_D10.txt", "1 1 3 4 5 6 7 8 9 10 " * 5, "permutations of 1 to 10"),
        ("bias_13.txt", "1 2 3 4 5 0", "must be 0, not 1"),
        ("bias_13.txt", "0 -1 3 4 5", "must be 0, not -1"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_bad_file_is_named(folder, pack, name, text, complaint):
    (folder / name).unlink()
    if text is not None:
        (folder / name).write_text(text)
    with pytest.raises(InputError, match=f"{name}.*{complaint}"):
        ss.get_problem(F13, data=pack(folder))


def test_data_of_another_suite_is_refused(folder, pack):
    (folder / "bias_9.txt").unlink()
    with pytest.raises(InputError, match=r"holds no bias_9\.txt"):
        ss.get_problem(F13, data=pack(folder))


def test_two_instances_side_by_side_are_refused(tmp_path, pack):
    for name in "ab":
        write_instance(tmp_path / "both" / name)
    with pytest.raises(InputError, match="several instances"):
        ss.get_problem(F13, data=pack(tmp_path / "both"))


def test_what_is_neither_folder_nor_zip_is_refused(folder):
    for data in (folder / "absent", folder / "bias_9.txt", "", 7):
        with pytest.raises(InputError, match=r"data must be .*folder"):
            ss.get_problem(F13, data=data)


def test_an_oversized_file_is_refused(folder, pack):
    (folder / "M_13_D10.txt").write_bytes(b" " * (sources.MAX_FILE_BYTES + 1))
    with pytest.raises(InputError, match=r"M_13_D10\.txt.*larger than 16 MB"):
        ss.get_problem(F13, data=pack(folder))


def test_an_oversized_zip_or_tree_is_refused(folder, monkeypatch):
    monkeypatch.setattr(sources, "MAX_ZIP_BYTES", 100)
    monkeypatch.setattr(sources, "MAX_FOLDERS", 0)
    with pytest.raises(InputError, match="larger than"):
        ss.get_problem(F13, data=zipped(folder))
    with pytest.raises(InputError, match="too many folders"):
        ss.get_problem(F13, data=folder.parent)


def test_a_damaged_or_unusual_zip_is_refused(folder):
    with pytest.raises(InputError, match="unpack the zip"):
        ss.get_problem(F13, data=zipped(folder, zipfile.ZIP_BZIP2))
    path = zipped(folder, zipfile.ZIP_STORED)
    path.write_bytes(path.read_bytes().replace(b"e-01", b"e-02", 1))
    with pytest.raises(InputError, match="damaged"):
        ss.get_problem(F13, data=path)
