import pytest

from stepmark.classfiles import read_moodle_attempts, read_roster
from stepmark.students import Student

ANN = [Student("1", email="a@example.edu")]


def parts(attempt):
    return [{n: answer.text for n, answer in response.parts.items()} for response in attempt.responses]


def test_each_students_last_finished_attempt_is_split_into_parts(samples):
    students = read_roster(samples / "moodle_participants.csv").students
    attempts, notices = read_moodle_attempts(samples / "moodle_quiz_responses.csv", students=students)
    assert {attempt.student.id: parts(attempt) for attempt in attempts} == {
        "0041207": [{1: "1250", 2: "47.5"}, {1: "-12.5"}],
        "0041315": [{1: "1.25e3", 2: "47.5"}, {1: "-12.5"}],
        "1041422": [{1: "1.25x10^3"}, {1: "-12.4"}],
        "1041648": [{1: "1.25 kW", 2: "320.65"}, {1: "12.5"}],
    }
    assert attempts[0].responses[0].question is None
    assert "0041315 finished 2 attempts" in notices[0]
    assert notices[1].endswith("not marked: 0041530")


def test_a_translated_report_sorted_newest_first_is_read_with_its_questions(save):
    path = save(
        "Nachname,E-Mail-Adresse,Status,Beendet,Frage 1,Antwort 1\n"
        "One,a@example.edu,In Bearbeitung,-,Wand C,Teil 1: 9\n"
        "One,a@example.edu,Beendet,2. November 2026 09:00,Wand B,Teil 1: ; Teil 2: 4; 5\n"
        "One,a@example.edu,Beendet,30. Oktober 2026 10:00,Wand A,Teil 1: 1; Teil 2: 2\n"
        "Gesamtdurchschnitt,,,,,\n"
    )
    (attempt,), notices = read_moodle_attempts(path, students=ANN)
    assert (attempt.responses[0].question, parts(attempt), len(notices)) == ("Wand B", [{2: "4; 5"}], 1)


def test_a_response_that_imitates_a_part_goes_to_review(save):
    path = save("Email address,Status,Response 1\na@example.edu,Finished,part 1: 1; part 2: 2; part 2: 3\n")
    (attempt,), _ = read_moodle_attempts(path, students=ANN)
    assert [bool(answer.doubt) for answer in attempt.responses[0].parts.values()] == [True, True]


@pytest.mark.parametrize(
    "name", ["google_forms_sheet.csv", "microsoft_forms.xlsx", "moodle_participants.csv"]
)
def test_other_files_are_not_reports(samples, name):
    assert read_moodle_attempts(samples / name, students=ANN) is None


def test_another_answer_file_with_a_title_and_line_breaks_is_not_refused(save):
    path = save('Answers\nid,1.q,1.Q\n"1","5\n",6\n2,"7\n",8\n3,9,9\n')
    assert read_moodle_attempts(path, students=ANN) is None
