import errno
import json
import re
import runpy
import shlex
from pathlib import Path

import jsonschema
import pytest
import yaml

from command_line import run
from stepmark.commands.new import SCHEMAS, new
from stepmark.problem.loading.library import BANK, Library
from stepmark.problem.loading.load import load_problem
from stepmark.problem.solving.variants import example

ROOT = Path(__file__).parents[2]
pytestmark = pytest.mark.usefixtures("put")


class EditorsLoader(yaml.SafeLoader):
    """YAML 1.2, as editors read it: `no` and dates are text."""


EditorsLoader.yaml_implicit_resolvers = {
    first: [(tag, form) for tag, form in forms if "timestamp" not in tag and first not in list("yYnNoO")]
    for first, forms in yaml.SafeLoader.yaml_implicit_resolvers.items()
}


def faults(text, schema):
    validator = jsonschema.Draft7Validator(json.loads(schema.read_text("utf-8")))
    validator.check_schema(validator.schema)
    data = json.loads(json.dumps(yaml.load(text, EditorsLoader)))
    return [error.message for error in validator.iter_errors(data)]


def snapshot():
    return {str(path): path.is_file() and path.read_bytes() for path in Path().rglob("*")}


def test_the_commands_that_new_suggests_work_on_its_files_as_they_are():
    suggested = re.findall(r"(?m)^  stepmark (.*?)  ", run("new", "rod").out)
    ran = [run(*shlex.split(command.removesuffix(" --watch"))) for command in suggested]
    assert [each.code for each in ran] == [0, 0, 0]
    assert "no faults; no advice" in ran[1].out
    assert Path("out/rod_exam/keys/B.pdf").is_file()
    # 18 kN over 201.06 mm² is 89.52 MPa, which stretches 2.4 m of steel by 1.074 mm.
    assert example(load_problem("rod")).values["delta"] == pytest.approx(1.0743e-3, rel=1e-4)


@pytest.mark.parametrize("original", [None, "heated_wall"])
def test_each_file_points_editors_at_a_local_schema_that_accepts_it(original):
    files = [path for path in new("mine", original).files if path.suffix == ".yaml"]
    assert len(files) == 3
    for path in files:
        text = path.read_text("utf-8")
        assert faults(text, path.parent / re.match(r"# yaml-language-server: \$schema=(.*)", text)[1]) == []


def test_a_copy_is_the_same_problem_with_figures_of_its_own():
    new("wall", "heated_wall")
    new("again", "wall")
    library = Library((Path.cwd(),))
    copy, original = load_problem("again", library), load_problem("heated_wall")
    assert example(copy).values == example(original).values
    assert copy.steps["T_0"].rubric.value == original.steps["T_0"].rubric.value != 1
    assert copy.figures[0].content.name == "again.tikz"
    assert copy.figures[0].content.data == original.figures[0].content.data
    assert not list(Path().rglob("heated_wall*"))
    assert Path("templates/again.yaml").read_text("utf-8").count("yaml-language-server") == 1


def test_a_copy_from_another_folder_brings_the_tables_and_constants_that_it_needs(put):
    put("shared/templates/tables/springs.csv", "d [mm],k [N/m]\n1,100\n3,300")
    put("shared/templates/relations/constants.yaml", "constants: {m_0: {value: 2 kg}}")
    steps = "{k: {lookup: springs.k, at: d, unit: N/m}, x: {solve: k*x = m_0*g, unit: m}}"
    text = (
        f"title: Spring\nconstants: [g, m_0]\ngiven: {{d: 2 mm}}\nparts: {{a: {{ask: Go., steps: {steps}}}}}"
    )
    new("mine", put("shared/templates/spring.yaml", text))
    assert example(load_problem("mine")).values["x"] == pytest.approx(0.0981)


def test_a_copy_shares_the_banks_tables_and_relations():
    folders = {str(path.parent) for path in new("bank", "tube_bank").files}
    assert folders == {".", "rubrics", "templates", str(Path("templates/figures"))}


def test_a_copy_may_take_its_originals_name_with_a_notice():
    ran = run("new", "heated_wall", "--from", "heated_wall")
    assert ran.code == 0 and "stands in for the bank's" in ran.err


@pytest.mark.parametrize(
    "there",
    [
        "templates/mine.yaml",
        "templates/Mine.yml",
        "rubrics/mine.yaml",
        "mine_exam.yaml",
        "templates/figures/mine.tikz",
        "rubrics",
    ],
)
def test_new_writes_nothing_if_any_file_is_in_the_way(put, there):
    put(there, "precious")
    before = snapshot()
    ran = run("new", "mine", "--from", "heated_wall")
    assert ran.code == 2 and ran.err.startswith(f"{Path(there)}: ")
    assert snapshot() == before


@pytest.mark.parametrize(
    "arguments",
    [[name] for name in ("", "../up", "a/b", "a b", "a.yaml", "1st", "NUL", "x" * 51, "a\n", "Heated_wall")]
    + [["heated_wall"], ["mine", "--from", "heated_wal"], ["heated_wall", "--from", "fuel_rod"]],
)
def test_a_bad_name_is_refused(arguments):
    ran = run("new", *arguments)
    assert (ran.code, ran.out, snapshot()) == (2, "", {})


def test_a_full_disk_leaves_nothing_behind(monkeypatch):
    opened = Path.open

    def filling(path, mode="r", *args, **kwargs):
        if path.name == "mine_exam.yaml" and "w" in mode:
            raise OSError(errno.ENOSPC, "No space left on device")
        return opened(path, mode, *args, **kwargs)

    monkeypatch.setattr(Path, "open", filling)
    ran = run("new", "mine")
    assert ran.code == 2 and "No space left" in ran.err
    assert snapshot() == {}


def test_the_shipped_schemas_match_the_models():
    fresh = runpy.run_path(str(ROOT / "tools/make_schemas.py"))["schemas"]()
    shipped = {path.name: json.loads(path.read_bytes()) for path in SCHEMAS.glob("*.json")}
    assert shipped == {name: json.loads(text) for name, text in fresh.items()}, "run tools/make_schemas.py"


@pytest.mark.parametrize(
    ("kind", "folder"), [("template", "templates"), ("rubric", "rubrics"), ("exam", "templates/exams")]
)
def test_every_file_of_the_bank_satisfies_its_schema(kind, folder):
    schema = SCHEMAS / f"{kind}.schema.json"
    found = {path.name: faults(path.read_text("utf-8"), schema) for path in (BANK / folder).glob("*.yaml")}
    assert found and found == {name: [] for name in found}


@pytest.mark.parametrize(
    ("kind", "file", "right", "wrong"),
    [
        ("template", "templates/rod.yaml", "statement:", "statment:"),
        ("template", "templates/rod.yaml", "draw: 10", "drwa: 10"),
        ("template", "templates/rod.yaml", "solve:", "slove:"),
        ("rubric", "rubrics/rod.yaml", "tolerance:", "tolerence:"),
        ("rubric", "rubrics/rod.yaml", "credit:", "credti:"),
        ("exam", "rod_exam.yaml", "# paper:", "papre:"),
        ("exam", "rod_exam.yaml", "# paper: letter", "words: {nmae: Nom}"),
        ("exam", "rod_exam.yaml", "- rod", "- {use: rod, part: a}"),
    ],
)
def test_a_misspelt_key_fails_the_schema(kind, file, right, wrong):
    new("rod")
    assert faults(Path(file).read_text("utf-8").replace(right, wrong), SCHEMAS / f"{kind}.schema.json")
