"""Opens scans, of whatever kind, as grey pictures of a workable size."""

import math
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as pdfium_raw
from PIL import Image, ImageOps

from stepmark.errors import InputError, Place
from stepmark.tex.batches import PDFIUM

MAX_BYTES = 4 * 2**30
MAX_PAGES = 20_000
MAX_PIXELS = 80_000_000  # A3 at 600 dpi, or a phone's 64 megapixels
DPI = 200
_A4_PIXELS = 210 * 297 * (DPI / 25.4) ** 2
# In a photograph the page fills only part of the picture, so pictures are allowed more than a PDF's page.
_MOST_WORKED = 2.4 * _A4_PIXELS
_SIGNS = {b"\xff\xd8\xff": ".jpg", b"\x89PNG": ".png"} | dict.fromkeys(
    (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"), ".tif"
)
SUFFIXES = (".pdf", ".jpg", ".jpeg", ".png", ".tif", ".tiff")


def suffix_for(path: Path) -> str:
    """The kind of a file, from its first bytes, whatever it is called."""
    with path.open("rb") as file:
        head = file.read(1024)
    found = next((suffix for sign, suffix in _SIGNS.items() if head.startswith(sign)), "")
    if found or b"%PDF-" in head:
        return found or ".pdf"
    fault = "is not a PDF, TIFF, JPEG or PNG file" if head else "is empty"
    cure = "have the phone save photographs as JPEG" if head[4:8] == b"ftyp" else "scan it again as one"
    raise InputError(f"{fault}; {cure if head else 'scan it again'}", Place(str(path)))


@contextmanager
def _decoding(path: Path) -> Iterator[None]:
    """Decoders fail in many ways on a damaged file."""
    place = Place(str(path))
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except InputError:
        raise
    except Image.DecompressionBombError:
        raise _oversized(path) from None
    except Exception as error:
        locked = (pdfium_raw.FPDF_ERR_PASSWORD, pdfium_raw.FPDF_ERR_SECURITY)
        if getattr(error, "err_code", None) in locked:
            raise InputError("is encrypted; save it again without a password", place) from None
        raise InputError("is damaged; copy it from the scanner again, or scan it again", place) from None


def _oversized(path: Path) -> InputError:
    limit = f"has a picture larger than the limit of {MAX_PIXELS // 10**6} megapixels"
    return InputError(f"{limit}; scan it again at 200 or 300 dpi", Place(str(path)))


class Source:
    """An open file of scans. Pages count from 1."""

    def __init__(self, path: Path) -> None:
        self._path, self._suffix = path, suffix_for(path)
        self._file: Any
        with _decoding(path), PDFIUM:
            if self._suffix == ".pdf":
                self._file = pdfium.PdfDocument(path)
            else:
                self._file = Image.open(path, formats=("JPEG", "PNG", "TIFF"))

    def close(self) -> None:
        with PDFIUM:
            self._file.close()

    def count(self) -> int:
        """The number of pages. A phone's JPEG may hold further pictures, but they are not pages."""
        with _decoding(self._path), PDFIUM:
            count = len(self._file) if self._suffix == ".pdf" else 1
            while self._suffix == ".tif" and count <= MAX_PAGES:
                try:
                    self._file.seek(count)
                except EOFError:
                    break
                count += 1
        if count > MAX_PAGES:
            limit = f"has more than the limit of {MAX_PAGES:,} pages; split it"
            raise InputError(limit, Place(str(self._path)))
        return count

    def picture(self, number: int) -> Image.Image:
        with _decoding(self._path):
            return self._rendered(number) if self._suffix == ".pdf" else self._decoded(number)

    def _rendered(self, number: int) -> Image.Image:
        with PDFIUM, closing(self._file[number - 1]) as page:
            for each in page.get_objects(filter=[pdfium_raw.FPDF_PAGEOBJ_IMAGE]):
                if math.prod(each.get_px_size()) > MAX_PIXELS:
                    raise _oversized(self._path)
            if (image := _sole_picture(page)) is not None:
                return image
            # Some programs make a page as many points across as its picture has pixels.
            width, height = page.get_size()
            scale = DPI / 72
            if not 0.8 < width * height * scale**2 / _A4_PIXELS < 1.25:
                scale = min(math.sqrt(1.5 * _A4_PIXELS / (width * height)), 6000 / max(width, height))
            # Asking PDFium for grey takes twice as long.
            return _grey(page.render(scale=scale).to_pil())

    def _decoded(self, number: int) -> Image.Image:
        if self._suffix == ".tif":
            self._file.seek(number - 1)
        image = self._file
        if image.width * image.height > MAX_PIXELS:
            raise _oversized(self._path)
        across, down = map(float, image.info.get("dpi", (1, 1)))
        image.draft("L", None)
        grey = _workable(_grey(ImageOps.exif_transpose(image)))
        # A fax's pixels are twice as high as they are wide.
        if down and 1.2 < across / down < 2.2:
            return grey.resize((grey.width, round(grey.height * across / down)), Image.Resampling.BILINEAR)
        return grey


def _sole_picture(page: Any) -> Image.Image | None:
    """The picture itself, if it is all that a page shows: decoding takes a fifth of the time of rendering."""
    objects = list(islice(page.get_objects(), 2))
    if [each.type for each in objects] != [pdfium_raw.FPDF_PAGEOBJ_IMAGE]:
        return None
    if page.get_rotation() or pdfium_raw.FPDFPage_GetAnnotCount(page):
        return None
    (width, height), (across, down) = page.get_size(), objects[0].get_px_size()
    placed = np.array(objects[0].get_matrix().get()) - (width, 0, 0, height, 0, 0)
    if np.abs(placed).max() > width / 100 or abs(across * height - down * width) > down * width / 50:
        return None
    image = _grey(objects[0].get_bitmap().to_pil())
    # A stencil comes out white on black.
    return (
        _workable(image)
        if np.asarray(image.resize((16, 16), Image.Resampling.NEAREST)).mean() > 128
        else None
    )


def _workable(grey: Image.Image) -> Image.Image:
    excess = math.sqrt(grey.width * grey.height / _MOST_WORKED)
    if excess <= 1:
        return grey
    return grey.resize(
        (math.ceil(grey.width / excess), math.ceil(grey.height / excess)), Image.Resampling.BOX
    )


def _grey(image: Image.Image) -> Image.Image:
    if image.mode.startswith("I"):
        return Image.fromarray((np.asarray(image) >> 8).astype(np.uint8))
    if image.has_transparency_data:
        image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA"))
    return image.convert("L")
