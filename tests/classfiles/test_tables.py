import io
import zipfile
from contextlib import suppress

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from stepmark.classfiles import limits, read_answers, read_roster
from stepmark.errors import InputError


def names(path):
    return [student.name for student in read_roster(path).students]


def listing(people):
    return "id,name\r\n" + "".join(f"{n},{name}\r\n" for n, name in enumerate(people))


def repacked(path, part, change):
    out = io.BytesIO()
    with zipfile.ZipFile(path) as old, zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name.endswith(part) else old.read(name))
    return out.getvalue()


def ods_text(*texts):
    return "".join(f"<table:table-cell><text:p>{text}</text:p></table:table-cell>" for text in texts)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode_is_read_without_a_notice(save, encoding):
    roster = read_roster(save(listing(["Minh Đặng"]).encode(encoding)))
    assert (roster.students[0].name, roster.notices) == ("Minh Đặng", ())


@pytest.mark.parametrize(
    ("encoding", "people"),
    [
        ("cp1252", ["Zoë Müller", "José Peña", "Åsa O’Neill", "Søren Weiß"]),
        ("cp1250", ["Łucja Wąsik", "Paweł Żółć", "Jiří Dvořák"]),
        ("mac_roman", ["Zoë Müller", "José Peña", "Renée Côté"]),
        ("cp850", ["Zoë Müller", "José Peña", "Renée Côté"]),
        ("cp1251", ["Иван Петров", "Мария Смирнова", "Алексей Кузнецов"]),
        ("cp932", ["山田 太郎", "さとう はなこ", "鈴木 一郎"]),
    ],
)
def test_a_legacy_code_page_is_inferred_with_a_notice(save, encoding, people):
    path = save(listing(people).encode(encoding))
    assert names(path) == people
    assert encoding in read_roster(path).notices[0]


def test_one_legacy_byte_does_not_spoil_the_rest_of_a_utf8_file(save):
    assert names(save(listing(["Zoë Müller"]).encode() + b"9,Ren\xe9")) == ["Zoë Müller", "René"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('id,name\n1,"Ann\n2,Bo\n', "csv:2: a quotation mark"),
        ('id,name\n1,"Ann\n2,Bo\n3,"Cy\n', "csv:2: a quotation mark"),
        ("id,name\n1,Ann\n2,Two, Bo\n", "csv:3: this row has 3 cells"),
        ("id,name\n1," + "x" * 200_000, "csv:2: a cell is longer"),
        ("id,name\n1," + "x" * 2_000, "csv:2: a name or an id is longer"),
        ("id\n" + "\n" * 5_000_000, "limit of 5,000,000 rows"),
        ("%PDF-1.5\n", "is not a table"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\xff", "neither text nor a workbook"),
        (b"PK\x03\x04broken", "is damaged"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600), "locked by a password"),
    ],
    ids=range(10),
)
def test_what_cannot_be_read_is_refused_with_the_cause(save, content, message):
    with pytest.raises(InputError, match=message):
        read_roster(save(content))


def test_a_space_after_a_closing_quote_is_harmless(save):
    assert names(save('id , name\n"1" , "One, Ann" \n')) == ["One, Ann"]


def test_a_workbook_that_unpacks_past_the_limit_is_refused(xlsx, save, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 2**20)
    padded = repacked(xlsx([["id"], [1]]), "sheet1.xml", lambda xml: xml + b" " * 2**20)
    with pytest.raises(InputError, match="unpacks to more than"):
        read_roster(save(padded))


def test_a_stray_value_in_the_far_corner_is_refused_but_mere_formatting_is_not(xlsx):
    rows = [["id", "name"], [1, "Ann"]]
    assert names(xlsx(rows, formats={"XFD1048576": "0.0"})) == ["Ann"]
    with pytest.raises(InputError, match="row 1,048,576 and column 16,384"):
        read_roster(xlsx(rows, cells={"XFD1048576": "x"}))


def test_a_range_that_a_workbook_merely_declares_takes_no_room(xlsx, save):
    path = xlsx([["id", "name"], [1, "Ann"]])
    path = save(repacked(path, "sheet1.xml", lambda xml: xml.replace(b"A1:B2", b"A1:XFD1048576")))
    assert names(path) == ["Ann"]


def test_ods_cells_keep_their_numbers_and_lose_their_comments(ods):
    path = ods(
        f"<table:table-row>{ods_text('id', '1.a', '1.b', '1.c', '1.d', '1.e')}</table:table-row>"
        '<table:table-row table:number-rows-repeated="2"><table:table-cell/></table:table-row>'
        f"<table:table-row>{ods_text('s1')}"
        '<table:table-cell office:value-type="float" office:value="1.25" table:number-columns-repeated="2">'
        "<text:p>1,250</text:p></table:table-cell>"
        '<table:table-cell office:value-type="percentage" office:value="0.85"/>'
        '<table:table-cell office:value-type="date" office:date-value="2026-01-02"/>'
        "<table:table-cell><office:annotation><text:p>check</text:p></office:annotation>"
        "<text:p>5<text:s/><text:span>kW</text:span></text:p></table:table-cell>"
        '<table:table-cell table:number-columns-repeated="16000"/></table:table-row>'
        '<table:table-row table:number-rows-repeated="1048000"><table:table-cell/></table:table-row>'
    )
    labels = ["1.a", "1.b", "1.c", "1.d", "1.e"]
    (script,) = read_answers([path], students=[], labels=labels, open_class=True).scripts
    assert [(a.text, a.number, bool(a.doubt)) for a in script.answers.values()] == [
        ("1.25", 1.25, False),
        ("1.25", 1.25, False),
        ("85%", 0.85, False),
        ("2026-01-02", None, True),
        ("5 kW", None, False),
    ]
    assert script.place.line == 4


def test_an_ods_cell_repeated_past_the_limit_is_refused(ods):
    path = ods(
        '<table:table-row table:number-rows-repeated="1000000">'
        '<table:table-cell table:number-columns-repeated="1000"><text:p>x</text:p></table:table-cell>'
        "</table:table-row>"
    )
    with pytest.raises(InputError, match="past the limit"):
        read_roster(path)


PIECES = [
    "id",
    "name",
    "email",
    "paper",
    "timestamp",
    "1.q",
    "item",
    "answer",
    "1",
    "1/2/26 3:04",
    "q",
    "sep=",
]


@settings(derandomize=True, max_examples=300, deadline=None, suppress_health_check=list(HealthCheck))
@given(st.lists(st.sampled_from([*map(str.encode, PIECES + list(",,,;\t\n\n\r\"'# ")), b"\xe9", b"\0"])))
def test_any_text_gives_students_with_ids_or_a_message(save, pieces):
    path = save(b"".join(pieces))
    with suppress(InputError):
        assert all(student.id for student in read_roster(path).students)
    with suppress(InputError):
        read = read_answers([path], students=[], labels=["1.q"], open_class=True)
        assert all(script.student.id for script in read.scripts)
