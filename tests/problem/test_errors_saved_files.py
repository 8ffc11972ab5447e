"""However an ordinary file was saved, it is read as the clean one is, or else refused with the reason."""

import pytest

from stepmark.errors import InputError
from stepmark.exam.load import exam_of, load_exam
from stepmark.problem.loading.library import Source
from stepmark.problem.loading.yamlfile import read_yaml
from stepmark.problem.solving.tables import read_table

TABLE = "T [°C],k [W/(m K)],cp\n-20,0.0223,1006.5\n1200,0.091,1230\n"
EUROPEAN = TABLE.replace(",", ";").replace(".", ",")
SAVINGS = [
    *(lambda text, name=name: text.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")),
    lambda text: text.replace("\n", "\r\n").encode(),
    lambda text: text.replace("\n", "\r").encode(),
    lambda text: text.replace("\n", " \n\n").encode() + b"\x1a",
]


def numbers(data):
    table = read_table("gas", Source("gas.csv", data))
    return [round(value, 6) for column in (table.key, *table.columns.values()) for value in column.values]


@pytest.mark.parametrize("save", SAVINGS)
def test_encodings_and_line_ends_make_no_difference(save):
    document = read_yaml(Source("p.yaml", save("title: Café\ngiven:\n  T: 20 °C\n")))
    assert document.data == {"title": "Café", "given": {"T": "20 °C"}}
    assert numbers(save(TABLE)) == [253.15, 1473.15, 0.0223, 0.091, 1006.5, 1230]


@pytest.mark.parametrize(
    "text",
    [
        EUROPEAN,
        TABLE.replace(",", "\t"),
        "Properties of a gas,,\n,,\n" + TABLE,
        TABLE.replace("cp\n", "cp,My notes\n").replace("1006.5", "1006.5,checked"),
        TABLE.replace(",cp", ",,cp").replace(",1006", ",,1006").replace(",1230", ",,1230"),
    ],
)
def test_a_spreadsheets_habits_make_no_difference(text):
    assert numbers(text.encode()) == [253.15, 1473.15, 0.0223, 0.091, 1006.5, 1230]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (EUROPEAN.replace("1230", "1.230"), "gas.csv:3: '1.230' could be either of two numbers"),
        (TABLE.replace("1230", '"1,230"'), "gas.csv:3: '1,230' is not a plain number"),
        (TABLE.replace("0.091", ""), "gas.csv:3: a cell is empty"),
        (TABLE.replace("1230", "n/a"), "gas.csv:3: 'n/a' is not a plain number"),
        (TABLE.replace("1200", "-30"), "gas.csv:3: T must rise"),
    ],
)
def test_a_doubtful_cell_is_refused_on_its_line(text, message):
    with pytest.raises(InputError) as refusal:
        numbers(text.encode())
    assert str(refusal.value).startswith(message)


def test_non_breaking_spaces_from_a_web_page_lay_out_like_spaces():
    text = "title: P\nrequire:\n  - a: 1\n".replace(" ", "\xa0")
    assert read_yaml(Source("p.yaml", text.encode())).data == {"title": "P", "require": [{"a": "1"}]}


@pytest.mark.parametrize(("encoding", "notices"), [("utf-8", 0), ("utf-16", 0), ("cp1250", 1)])
def test_an_encoding_is_never_guessed_in_silence(put, encoding, notices):
    text = "title: Przepływ\nparts: {a: {ask: Go., steps: {y: {solve: y = 2}}}}"
    put("templates/p.yaml", "").write_bytes(text.encode(encoding))
    said = exam_of("p").notices
    assert len(said) == notices
    assert all("templates/p.yaml is not UTF-8" in notice and "'Przep³yw'" in notice for notice in said)


@pytest.mark.parametrize("file", ["t.YAML", "t.Yml"])
def test_a_template_is_found_whatever_the_case_of_its_suffix(put, file):
    put(f"templates/{file}", "title: T\ngiven: {x: 2}\nparts: {a: {ask: Go., steps: {y: {solve: y = 2*x}}}}")
    assert load_exam(put("exam.yaml", "title: E\nproblems: [t]")).points == 1
    assert exam_of(f"templates/{file}").points == 1


def test_an_unknown_key_brings_no_error_about_the_key_that_it_resembles(put):
    with pytest.raises(InputError) as refusal:
        load_exam(put("exam.yaml", "title: E\nboxs: 2\nproblems: [heated_wall]"))
    assert [fault.message for fault in refusal.value.faults] == ["unknown key 'boxs'; did you mean boxes?"]
