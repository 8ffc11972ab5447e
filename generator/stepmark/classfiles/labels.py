"""Telling which item a column's title, or a row's problem and item, stands for."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection

from stepmark.classfiles.cells import tidy

# A label ends where no letter, digit, underscore or prime follows, even after a dot.
_END = re.compile(r"(?![\w']|\.\w)")


class Labels:
    """The labels of an exam. Letter case matters only where two of them differ by nothing else."""

    def __init__(self, labels: Collection[str]) -> None:
        self._exact = {_plain(label): label for label in labels}
        self._folded: defaultdict[str, list[str]] = defaultdict(list)
        for plain, label in self._exact.items():
            self._folded[plain.casefold()].append(label)
        self._longest = max(map(len, self._exact), default=0)

    def whole(self, text: str) -> str | None:
        """The label that the text is, even with spaces for its underscores."""
        text = _plain(text)
        return self._spelt(text) or self._spelt(text.replace(" ", "_"))

    def _spelt(self, text: str) -> str | None:
        alike = self._folded.get(text.casefold(), [])
        return self._exact.get(text) or (alike[0] if len(alike) == 1 else None)

    def leading(self, title: str) -> str | None:
        """The longest whole label that the title starts with."""
        title = _plain(title)
        # "1.Q max" is 1.Q_max where there is one, and not 1.Q with a description.
        if label := self.whole(title):
            return label
        for end in range(min(len(title), self._longest), 0, -1):
            if _END.match(title, end) and title[:end].casefold() in self._folded:
                return self.whole(title[:end])
        return None


def _plain(text: str) -> str:
    return re.sub(r"^(\d+) ?\. ?", r"\1.", unicodedata.normalize("NFKC", tidy(text)))
