import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stepmark.classfiles import csv_bytes
from stepmark.classfiles.cells import guard, unguard


def test_csv_has_a_byte_order_mark_and_numbers_without_noise():
    written = csv_bytes([["Zoë", "a,b", 0.1 + 0.2, 7.0, -0.0, -2.5, 3, None]])
    assert written == b'\xef\xbb\xbfZo\xc3\xab,"a,b",0.3,7,0,-2.5,3,\r\n'


@pytest.mark.parametrize("text", ["=1+1", "+1+1", "-1+1", "@SUM(A1)", " =1", "\t=1", "x;=1", "x\n=1", "-2 K"])
@pytest.mark.parametrize("separator", ",;\t")
def test_no_cell_is_a_formula_whichever_separator_the_spreadsheet_expects(text, separator):
    written = csv_bytes([["id", text]]).decode("utf-8-sig")
    cells = [
        cell for row in csv.reader(io.StringIO(written, newline=""), delimiter=separator) for cell in row
    ]
    assert not [cell for cell in cells if cell.lstrip().startswith(tuple("=+-@"))]


def test_a_plain_negative_number_stays_a_number():
    assert csv_bytes([["-12.5", "-1e-3"]]).decode("utf-8-sig") == "-12.5,-1e-3\r\n"


@settings(derandomize=True, max_examples=300)
@given(st.text("='-+@;\n\t \"1.a"))
def test_guarded_text_reads_back_unchanged(text):
    assert unguard(guard(text)) == text
