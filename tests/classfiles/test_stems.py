import re

from hypothesis import given, settings
from hypothesis import strategies as st

from stepmark.classfiles import file_stems

AWKWARD = ["../x", "a/b", "a\\b", "CON", "nul.txt", "com1", ".", "..", "", "-rf", "a.", "x" * 500, "%#$ ~"]
AWKWARD += ["ab", "AB", "é", "e\u0301", "李", "a b", "a_b", "a\n"]


def test_ordinary_ids_stay_themselves():
    ids = ["0041207", "t_quorra", "a.b-c@example.edu", "A"]
    assert file_stems(ids) == {id_: id_ for id_ in ids}


@settings(derandomize=True, max_examples=60)
@given(st.lists(st.text(max_size=5)))
def test_stems_are_safe_distinct_and_independent_of_order(more):
    ids = AWKWARD + more
    stems = file_stems(ids)
    assert stems == file_stems(reversed(ids))
    assert len({stem.lower() for stem in stems.values()}) == len(set(ids))
    for stem in stems.values():
        assert re.fullmatch(r"[\w@][\w@.-]{0,79}", stem, re.ASCII)
        assert stem.split(".")[0].lower() not in ("con", "nul", "com1")
        assert not stem.endswith(".")


def test_a_new_id_never_takes_a_stem_already_issued():
    first = file_stems(["AB"], taken=["ab"])["AB"]
    second = file_stems(["AB"], taken=["ab", first.upper()])["AB"]
    assert len({"ab", first.lower(), second.lower()}) == 3
