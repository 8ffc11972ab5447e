"""Runs the command line, and writes what this process and its children used to the file named first."""

import atexit
import json
import resource
import sys
from pathlib import Path

from stepmark.cli import main


def report(path: Path) -> None:
    own, children = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    unit = 1 if sys.platform == "darwin" else 1024
    used = {
        "own": own.ru_utime + own.ru_stime,
        "children": children.ru_utime + children.ru_stime,
        "own_bytes": own.ru_maxrss * unit,
        "heavy": sorted({"pint", "scipy", "sympy"} & sys.modules.keys()),
    }
    path.write_text(json.dumps(used))


if __name__ == "__main__":
    atexit.register(report, Path(sys.argv.pop(1)))
    main()
