import io

import openpyxl
import pytest

from stepmark.classfiles import EntryRow, entry_sheet, read_answers
from stepmark.students import Student

BOXES = (("1.T_L", "°C"), ("1.T_L.formula.points", ""), ("2.h", "W/(m² K)"))


def test_the_sheet_has_units_text_columns_and_frozen_headers():
    sheet = openpyxl.load_workbook(
        io.BytesIO(entry_sheet([EntryRow("007", "=A1 <&>\x01", "B", BOXES)]))
    ).active
    assert list(sheet.values) == [
        ("student_id", "name", "paper", "1.T_L [°C]", "1.T_L.formula.points", "2.h [W/(m² K)]"),
        ("007", "=A1 <&>", "B", None, None, None),
    ]
    assert sheet["B2"].data_type == "s"
    assert {sheet.column_dimensions[letter].number_format for letter in "ABCDEF"} == {"@"}
    assert (sheet.sheet_view.pane.state, sheet.freeze_panes) == ("frozen", "D2")


@pytest.mark.parametrize(("layouts", "sheets"), [(1, 1), (3, 3), (13, 1)])
def test_a_sheet_is_empty_until_typed_in_and_then_reads_back(save, layouts, sheets):
    rows = [EntryRow(f"0{n}", f"Sample #{n}", "A", (*BOXES, (f"3.x{n % layouts}", "m"))) for n in range(13)]
    students = [Student(row.student_id, row.name) for row in rows]
    labels = {label for row in rows for label, _ in row.boxes}
    path = save(entry_sheet(rows), "entry.xlsx")
    untouched = read_answers([path], students=students, labels=labels)
    assert (untouched.scripts, untouched.notices) == ((), ())

    book = openpyxl.load_workbook(path)
    assert len(book.worksheets) == sheets
    last = book.worksheets[-1]
    last.cell(last.max_row, last.max_column, "1/2")
    book.save(path)
    (script,) = read_answers([path], students=students, labels=labels).scripts
    n = 11 if layouts == 3 else 12
    assert (script.student.id, script.paper) == (f"0{n}", "A")
    assert {label: answer.text for label, answer in script.answers.items()} == {f"3.x{n % layouts}": "1/2"}
