import pytest

from stepmark.classfiles import Directory, Match
from stepmark.students import Student

ANN = Student("0041", "Ann One", "aone", "aone@example.edu")
CLASS = Directory([ANN, Student("07"), Student("007"), Student("ab", "Bo Two"), Student("AB", "Bo Two")])


@pytest.mark.parametrize("key", ["0041", "#0041", "AOne", " AONE@example.edu"])
def test_a_student_is_found_by_id_username_or_email(key):
    assert CLASS.match(key) == Match(ANN)


def test_lost_zeros_match_with_a_notice_only_if_unique():
    assert CLASS.match("41").student == ANN
    assert "leading zeros" in CLASS.match("41").notice
    assert CLASS.match("7") == Match(None, "7 could be 007 or 07; correct the row")


def test_ids_that_differ_only_in_case_need_the_exact_spelling():
    assert CLASS.match("AB").student.id == "AB"
    assert CLASS.match("Ab").student is None


def test_one_students_id_with_anothers_email_matches_neither():
    assert CLASS.match("007", "aone@example.edu").student is None


def test_a_name_is_used_only_without_a_key_and_only_if_unique():
    assert CLASS.match(name="one, ann").student == ANN
    assert CLASS.match("999", name="Ann One").student is None
    assert CLASS.match(name="Bo Two").student is None
