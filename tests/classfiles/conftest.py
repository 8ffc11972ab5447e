import io
import zipfile
from pathlib import Path

import openpyxl
import pytest


@pytest.fixture
def samples():
    """Reconstructed exports, each with the same five sample students."""
    return Path(__file__).parent / "samples"


@pytest.fixture
def save(tmp_path):
    def write(content, name="class.csv"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return write


@pytest.fixture
def xlsx(save):
    def write(*sheets, formats=(), cells=()):
        book = openpyxl.Workbook()
        for number, rows in enumerate(sheets):
            sheet = book.create_sheet() if number else book.active
            for row in rows:
                sheet.append(row)
        for address, code in dict(formats).items():
            book.active[address].number_format = code
        for address, value in dict(cells).items():
            book.active[address] = value
        out = io.BytesIO()
        book.save(out)
        return save(out.getvalue(), "workbook.dat")

    return write


@pytest.fixture
def ods(save):
    def write(rows):
        spaces = " ".join(
            f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
            for name in ("office", "table", "text")
        )
        out = io.BytesIO()
        with zipfile.ZipFile(out, "w") as archive:
            archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
            archive.writestr(
                "content.xml",
                f"<office:document-content {spaces}><office:body><office:spreadsheet>"
                f'<table:table table:name="Sheet1">{rows}</table:table>'
                "</office:spreadsheet></office:body></office:document-content>",
            )
        return save(out.getvalue(), "sheet.dat")

    return write
