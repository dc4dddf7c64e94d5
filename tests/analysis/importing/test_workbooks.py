import datetime
import io

import pytest
from openpyxl import Workbook

from swarmscope.core.checks import InputError


def workbook(**sheets):
    book, content = Workbook(write_only=True), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


def test_a_cover_is_passed_over_and_text_is_read_as_numbers(read, listing):
    content = workbook(
        Cover=[["Our results"], ["Author", "A lab"], ["Year", 2024]],
        Table=[[], [None, "Function", "A", "B"], [None, 1, 1.234, "0,5"], [None, 2, "1,234", 7]],
    )
    assert listing(read(content)) == {
        ("A", "1"): [1.234], ("B", "1"): [0.5], ("A", "2"): [1.234], ("B", "2"): [7]
    }  # fmt: skip


def test_a_true_number_is_no_evidence_for_the_marks_in_text(read):
    with pytest.raises(InputError, match="decimal mark"):
        read(workbook(Table=[["problem", "A", "B"], ["F1", 0.5, "1,234"]]))


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        (datetime.date(2024, 5, 1), "'2024-05-01' is a date"),
        ("=B3*2", "the formula has no stored value"),
        ("#DIV/0!", "'#DIV/0!' is not a number"),
        (None, "the cell is empty"),
    ],
)
def test_a_bad_cell_is_named(read, cell, message):
    with pytest.raises(InputError, match=f"sheet 'Table', row 3, column C: {message}"):
        read(workbook(Table=[[], ["problem", "A", "B"], ["F1", 1, cell]]))


def test_the_unpacked_size_is_limited(read, monkeypatch):
    monkeypatch.setattr("swarmscope.analysis.importing.workbook.MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(InputError, match="unpacks to more"):
        read(workbook(Table=[["problem", "A"], ["F1", 1]]))
