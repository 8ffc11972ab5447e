"""Names the build that a ledger belongs to, so that marks never meet the keys of another."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from stepmark.exam.model import Record


@dataclass(frozen=True)
class Build:
    """What `amend` and late additions leave as it is. Each part is a digest."""

    exam: str  # the seed, the versions and the problems
    printed: str  # the build's part of the codes on its pages, if they have codes
    papers: Mapping[str, str]  # the numbers of each paper, by its name

    def differs_from(self, other: "Build") -> str:
        """Why the other is not this build; nothing, if it is this one, perhaps with papers added."""
        if self.exam != other.exam or (self.printed and other.printed and self.printed != other.printed):
            return "it has another seed or other problems"
        for name, numbers in self.papers.items():
            if name not in other.papers:
                return f"it has a paper for {name}, which this folder lacks"
            if other.papers[name] != numbers:
                return f"its paper {name} has other numbers"
        return ""


def _digest(facts: object) -> str:
    return hashlib.sha256(json.dumps(facts, sort_keys=True).encode()).hexdigest()[:12]


@lru_cache(maxsize=2)
def build_of(record: Record) -> Build:
    tasks = [[task.key for task in entry.tasks] for entry in record.exam.entries]
    printed = record.papers[0].printed
    papers = {
        paper.name: _digest([[question.task.key, dict(question.given)] for question in paper.questions])
        for paper in record.papers
    }
    return Build(
        _digest([record.seed, record.versions, record.example, tasks]),
        printed.build if printed else "",
        papers,
    )
