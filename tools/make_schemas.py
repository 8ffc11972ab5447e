"""Writes the JSON Schemas that ship in the package. Run it after changing a key of any file kind."""

import json
from pathlib import Path
from typing import Any

from pydantic.json_schema import GenerateJsonSchema

from stepmark.exam.schema import ExamFile
from stepmark.exam.words import WORDS
from stepmark.problem.loading.schema import RubricFile, TemplateFile

FOLDER = Path(__file__).parents[1] / "generator/stepmark/schemas"
MODELS = {"template": TemplateFile, "rubric": RubricFile, "exam": ExamFile}
# The draft that editors' YAML plug-ins support best.
DRAFT = "http://json-schema.org/draft-07/schema#"


class _ForEditors(GenerateJsonSchema):
    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def default_schema(self, schema: Any) -> Any:
        """An empty default only means "left out", and an editor should not offer to type it."""
        described = super().default_schema(schema)
        if described.get("default", 0) in (None, "", [], {}):
            del described["default"]
        return described


def schemas() -> dict[str, str]:
    """The text of each schema, by its file's name."""
    texts = {}
    for kind, model in MODELS.items():
        schema = model.model_json_schema(ref_template="#/definitions/{model}", schema_generator=_ForEditors)
        schema["definitions"] = schema.pop("$defs")
        if model is ExamFile:
            words = schema["properties"]["words"]
            words["properties"] = dict.fromkeys(WORDS, words["additionalProperties"])
            words["additionalProperties"] = False
        texts[f"{kind}.schema.json"] = json.dumps({"$schema": DRAFT} | schema, indent=1) + "\n"
    return texts


if __name__ == "__main__":
    for name, text in schemas().items():
        (FOLDER / name).write_text(text, encoding="utf-8")
