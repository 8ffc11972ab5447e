"""The bank's own files, each spoilt in one place, either work or are refused with a file's name."""

import random
from pathlib import Path

import pytest
import yaml

from stepmark.checks.run import check_task
from stepmark.errors import InputError
from stepmark.exam.compose import question_content, question_key
from stepmark.exam.datasheet import data_sheet
from stepmark.exam.deal import deal
from stepmark.exam.load import load_exam
from stepmark.problem.loading.library import BANK

JUNK = [
    *("", [], {}, [""], [[]], ["a", "b"], {"a": "b"}, [{"a": "b"}], {"": ""}, "~", " ", "true"),
    *("0", "-1", "1e99", "1e-99", "1e999", "nan", "inf", "1/0", "100%", "0 to 0", "5 furlong", "1,5"),
    *("x", "a.b", "1 = 1", "x = x", "1 < 2", "sqrt(-1)", "é", "$", "\\", "{{", "{{ x }}", "{% if %}", "../x"),
]
CELLS = ["", "0", "-1", "1e99", "1e999", "nan", "x", '"', "1,2", "k [", "k [furlong]", "T from", "#"]


def entries(data):
    """Every (container, key) at any depth."""
    for key in list(data) if isinstance(data, dict) else range(len(data)):
        yield data, key
        if not isinstance(data[key], str):
            yield from entries(data[key])


def spoil_yaml(text, rng):
    data = yaml.load(text, yaml.BaseLoader)
    places = list(entries(data))
    (holder, key), (other, its) = rng.choice(places), rng.choice(places)
    how, value = rng.choice(["drop", "junk", "junk", "swap", "rename", "graft", "word"]), holder[key]
    if how == "drop":
        del holder[key]
    elif how == "swap":
        holder[key] = yaml.safe_load(yaml.safe_dump(other[its]))
    elif how == "rename" and isinstance(holder, dict):
        holder[rng.choice([str(its), f"{key}s", "", "1", "a b"])] = holder.pop(key)
    elif how == "graft" and isinstance(holder, dict) and isinstance(other[its], str):
        holder[str(its)] = other[its]
    elif how == "word" and isinstance(value, str):
        words = value.split(" ")
        words[rng.randrange(len(words))] = rng.choice(["", "0", "-1", "1e99", str(its)])
        holder[key] = " ".join(words)
    else:
        holder[key] = rng.choice(JUNK)
    return yaml.safe_dump(data, sort_keys=False, allow_unicode=True, width=1000)


def spoil_csv(text, rng):
    rows = [line.split(",") for line in text.splitlines()]
    at = rng.randrange(rng.choice([min(8, len(rows)), len(rows)]))
    how = rng.choice(["drop", "cut", "cell", "cell", "column"])
    if how == "drop":
        del rows[at]
    elif how == "cut":
        del rows[at:]
    elif how == "cell":
        rows[at][rng.randrange(len(rows[at]))] = rng.choice(CELLS)
    else:
        column = rng.randrange(len(rows[-1]))
        rows = [row[:column] + row[column + 1 :] for row in rows]
    return "".join(",".join(row) + "\n" for row in rows)


def use(exam_file):
    """All that build and check do short of running TeX."""
    exam = load_exam(exam_file)
    tasks = [task for entry in exam.entries for task in entry.tasks]
    data_sheet(exam, tasks)
    for task in tasks:
        check_task(task.key, exam, task, 2, typeset=False)
    for example in (True, False):
        for question in deal(exam, seed="1", example=example).papers[0].questions:
            question_content(exam, question)
            question_key(exam, question)


def faults_after_spoiling(file, problem, seed):
    """Puts a spoilt copy of one of the bank's files in the working folder, where it hides the original."""
    spoil = spoil_csv if file.endswith(".csv") else spoil_yaml
    Path(file).parent.mkdir(parents=True, exist_ok=True)
    Path(file).write_text(spoil((BANK / file).read_text("utf-8"), random.Random(seed)), "utf-8")
    Path("exam.yaml").write_text(f"title: T\nproblems: [{problem}]")
    try:
        use("exam.yaml" if problem else file)
    except InputError as error:
        return error.faults
    return ()


@pytest.mark.parametrize(
    ("file", "problem"),
    [
        ("templates/windshield.yaml", "windshield"),
        ("templates/electric_heater.yaml", "electric_heater"),
        ("rubrics/windshield.yaml", "windshield"),
        ("templates/relations/lmtd.yaml", "oil_heater_fouling"),
        ("templates/tables/air.csv", "electric_heater"),
        ("templates/exams/homework.yaml", ""),
    ],
)
def test_a_spoilt_file_works_or_is_refused_with_a_place(put, file, problem):
    outcomes = [faults_after_spoiling(file, problem, seed) for seed in range(12)]
    assert any(outcomes)
    assert [fault for faults in outcomes for fault in faults if not (fault.place and fault.place.line)] == []
