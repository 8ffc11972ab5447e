from datetime import datetime

import pytest

from stepmark.classfiles.times import latest, read_moments


@pytest.mark.parametrize(
    "stamp",
    [
        "10/14/2026 21:30:00",
        "14/10/2026 21:30",
        "14.10.26 21:30",
        "10/14/26 9:30\u202fPM",
        "2026-10-14T21:30:00Z",
        "2026-10-14T23:30:00+02:00",
        "2026/10/14 5:30:00 PM GMT-4",
        "14 October 2026  9:30 PM",
        "Wednesday, October 14, 2026, 9:30 p.m.",
        "14. Oktober 2026 21:30",
        "14 de octubre de 2026 21:30",
    ],
)
def test_timestamps_are_read_as_platforms_write_them(stamp):
    assert set(read_moments([stamp])[stamp]) == {datetime(2026, 10, 14, 21, 30)}


@pytest.mark.parametrize(
    ("stamps", "others", "expected"),
    [
        (["3/4/2026 9:00", "4/3/2026 9:00"], [], [0, 1]),
        (["3/4/2026 9:00", "4/3/2026 9:00"], ["25/3/2026 9:00"], [0]),
        (["3/4/2026 9:00", "4/3/2026 9:00"], ["3/25/2026 9:00"], [1]),
        (["3/4/2026 12:10 PM", "3/4/2026 12:50 AM"], [], [0]),
        (["3/4/2026 9:00", "soon"], [], [0, 1]),
    ],
)
def test_the_last_is_named_only_when_the_file_settles_it(stamps, others, expected):
    moments = read_moments(stamps + others)
    assert latest([moments[stamp] for stamp in stamps]) == expected
