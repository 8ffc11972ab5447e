"""Scans in every form that scanners and phones write, and the files that are refused."""

from pathlib import Path

import numpy as np
import pypdfium2 as pdfium
import pytest
from PIL import Image

from command_line import run
from entered import stored
from stepmark.commands.scan import scan
from stepmark.errors import InputError
from stepmark.scanning import intake, sources

pytestmark = pytest.mark.usefixtures("put")
LOCKED = (
    b"%PDF-1.4\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n"
    b"2 0 obj<</Type/Pages/Kids[3 0 R]/Count 1>>endobj\n"
    b"3 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 595 842]>>endobj\n"
    b"4 0 obj<</Filter/Standard/V 1/R 2/P -4/O(" + b"o" * 32 + b")/U(" + b"u" * 32 + b")>>endobj\n"
    b"trailer<</Root 1 0 R/Encrypt 4 0 R/ID[(a)(a)]>>\n%%EOF"
)


@pytest.fixture(scope="module")
def pages(printed_exam):
    return printed_exam.pages("s0", dpi=200)


def bilevel(page):
    return page.point(lambda grey: 255 * (grey > 160)).convert("1")


def turned_by_tag(page, name):
    (exif := Image.Exif())[274] = 6
    page.rotate(90, expand=True).convert("RGB").save(name, exif=exif)


def turned_pdf(page, name):
    page.save("upright.pdf")
    with pdfium.PdfDocument("upright.pdf") as document:
        document[0].set_rotation(90)
        document.save(name)


def with_tall_pixels(page, name):
    page.resize((page.width, page.height // 2)).save(name, dpi=(200, 100))


FORMS = {
    "colour.JPEG": lambda page, name: page.convert("CMYK").save(name, quality=25),
    "phone.jpg": turned_by_tag,
    "palette.png": lambda page, name: page.convert("P").save(name),
    "clear.png": lambda page, name: page.convert("LA").save(name),
    "deep.png": lambda page, name: Image.fromarray(np.asarray(page).astype(np.uint16) * 257).save(name),
    "fax.tif": with_tall_pixels,
    "bilevel.pdf": lambda page, name: bilevel(page).save(name, resolution=200),
    "three metres wide.pdf": lambda page, name: page.save(name, resolution=14),
    "turned.pdf": turned_pdf,
    "misnamed.pdf": lambda page, name: page.save(name, "PNG"),
}


@pytest.mark.parametrize("name", FORMS)
def test_a_page_is_taken_in_however_it_was_saved(exam, pages, name):
    FORMS[name](pages[0], name)
    assert not scan(exam.path, [name]).refused
    assert exam.table("file", "paper", "paper_page", "state") == [(name, "s0", "1", "placed")]
    assert all(look.framed for look in stored(exam.path).pages[0].found.looks)


def test_a_folder_is_read_in_counting_order_without_the_systems_files(exam, pages):
    Path("pile/box").mkdir(parents=True)
    pages[0].save("pile/p10.jpg")
    pages[1].save("pile/p2.jpg")
    first, second = exam.pages("s1")
    first.save("pile/box/both.tiff", save_all=True, append_images=[second])
    for name in (".DS_Store", "Thumbs.db"):
        Path("pile", name).write_bytes(b"\0")
    assert not scan(exam.path, ["pile"]).refused
    assert [
        (Path(file).name, *rest) for file, *rest in exam.table("file", "page", "paper", "paper_page")
    ] == [
        ("both.tiff", "1", "s1", "1"),
        ("both.tiff", "2", "s1", "2"),
        ("p2.jpg", "1", "s0", "2"),
        ("p10.jpg", "1", "s0", "1"),
    ]


def test_bad_files_are_refused_by_name_and_the_rest_go_on(exam, pages):
    for name in ("cut.pdf", "cut.jpg", "good.jpg"):
        pages[0].save(name)
    for cut in (Path("cut.pdf"), Path("cut.jpg")):
        cut.write_bytes(cut.read_bytes()[:30_000])
    Path("locked.pdf").write_bytes(LOCKED)
    Path("empty.pdf").touch()
    Path("photo.heic").write_bytes(b"\0\0\0\x18ftypheic")
    Image.new("1", (9000, 9000), 1).save("vast.png")
    why = {
        "cut.pdf": "is damaged",
        "cut.jpg": "is damaged",
        "locked.pdf": "is encrypted; save it again without a password",
        "empty.pdf": "is empty",
        "photo.heic": "is not a PDF, TIFF, JPEG or PNG file; have the phone save photographs as JPEG",
        "vast.png": "has a picture larger than the limit of 80 megapixels",
        "absent.pdf": "there is no such file",
    }
    ran = run("scan", exam.path, *why, "good.jpg", "--no-read")
    assert ran.code == 0
    assert [name for name, reason in why.items() if f"refused: {name}: {reason}" not in ran.err] == []
    assert exam.table("file", "state") == [("good.jpg", "placed")]
    assert len(list((exam.path / "scans/files").iterdir())) == 1


def test_a_batch_of_nothing_but_bad_files_fails_and_leaves_nothing(exam):
    Path("locked.pdf").write_bytes(LOCKED)
    before = sorted(exam.path.rglob("*"))
    ran = run("scan", exam.path, "locked.pdf")
    assert ran.code != 0
    assert "locked.pdf: is encrypted" in ran.err
    assert sorted(exam.path.rglob("*")) == before


def test_a_damaged_page_of_a_good_file_keeps_its_row(exam, pages):
    pages[0].save("two.pdf", save_all=True, append_images=[pages[1].copy()])
    data = Path("two.pdf").read_bytes()
    start = data.rindex(b"\xff\xd8\xff")
    Path("two.pdf").write_bytes(data[:start] + bytes(2000) + data[start + 2000 :])
    (fault,) = scan(exam.path, ["two.pdf"]).refused
    assert "two.pdf: page 2 is damaged" in str(fault)
    assert exam.table("state") == ["placed", "damaged"]


@pytest.mark.parametrize(
    ("module", "limit", "said"),
    [
        (sources, "MAX_PAGES", "more than the limit of 1 pages"),
        (intake, "MAX_BYTES", "larger than the limit"),
    ],
)
def test_a_file_past_a_limit_is_refused(exam, pages, monkeypatch, module, limit, said):
    monkeypatch.setattr(module, limit, 1)
    pages[0].save("two.tif", save_all=True, append_images=[pages[1].copy()])
    with pytest.raises(InputError, match=rf"two\.tif: .*{said}.*split it"):
        scan(exam.path, ["two.tif"])


def test_a_files_name_stays_text_in_a_spreadsheet(exam, pages):
    pages[0].save("=1+1.jpg")
    scan(exam.path, ["=1+1.jpg"])
    assert exam.table("file") == ["'=1+1.jpg"]
