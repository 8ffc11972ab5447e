import dataclasses
import inspect
import json
import re
import subprocess
import sys
from pathlib import Path

import pytest
from typer.testing import CliRunner

import stepmark
from stepmark.cli import app

PAGE = (Path(__file__).parents[1] / "docs/api.md").read_text("utf-8")


def test_the_example_runs_as_a_plain_script_and_prints_what_its_comments_say(put):
    code = re.search(r"```python\n(.*?)```", PAGE, re.DOTALL)[1]
    done = subprocess.run(
        [sys.executable, put("example.py", code)], capture_output=True, text=True, check=True
    )
    assert done.stdout.splitlines() == re.findall(r"  # (.*)", code)
    assert done.stderr == ""


@pytest.mark.parametrize("name", sorted(set(stepmark.__all__) - {"InputError"}))
def test_each_public_name_is_documented_in_full(name):
    thing = getattr(stepmark, name)
    row = re.search(rf"(?m)^\| `{name}\b.*", PAGE)[0]
    if dataclasses.is_dataclass(thing):
        fields = [field.name for field in dataclasses.fields(thing) if not field.name.startswith("_")]
        assert re.findall(r"`(\w+)`", row)[1:] == fields
    else:
        assert re.findall(r"[( ](\w+)(?=[=,)])", row.split("`")[1]) == list(
            inspect.signature(thing).parameters
        )


def test_a_draw_is_the_variant_that_solve_prints():
    printed = CliRunner().invoke(app, ["solve", "heated_wall", "--seed", "7", "--json"]).stdout
    assert stepmark.draw("heated_wall", 7).values == json.loads(printed)["values"]
    assert stepmark.draw("heated_wall", 7).given != stepmark.draw("heated_wall", 8).given


def test_bad_input_raises_the_public_error():
    with pytest.raises(stepmark.InputError, match="did you mean heated_wall"):
        stepmark.load_problem("heated_wal")
    with pytest.raises(stepmark.InputError, match="write its unit"):
        stepmark.solve("heated_wall", settings={"L": 300})
