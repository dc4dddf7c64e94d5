import pytest

from swarmscope.core.checks import InputError
from swarmscope.files.csv_text import table_text, write_csv
from swarmscope.files.writing import replacing


def test_text_stays_text_and_numbers_stay_numbers():
    assert table_text([["=1+1", "-x", -0.1, "a,b", None]]) == "'=1+1,'-x,-0.1,\"a,b\",\n"


def test_only_a_file_that_needs_it_has_a_byte_order_mark(tmp_path):
    for text, expected in (("Levy", b"Levy\n"), ("Lévy", b"\xef\xbb\xbfL\xc3\xa9vy\n")):
        write_csv(tmp_path / "t.csv", [[text]])
        assert (tmp_path / "t.csv").read_bytes() == expected


def test_a_failed_write_leaves_the_old_file_alone(tmp_path):
    def fill_the_disk():
        with replacing(path) as draft:
            draft.write_text("half")
            raise OSError(28, "No space left on device")

    path = tmp_path / "t.csv"
    path.write_text("old")
    with pytest.raises(InputError, match="No space left"):
        fill_the_disk()
    assert [(each, each.read_text()) for each in tmp_path.iterdir()] == [(path, "old")]
