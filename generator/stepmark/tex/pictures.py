"""Figures as PNG images, for web pages and quizzes."""

import base64
import io
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NoReturn

from stepmark.cache import code_version, remember
from stepmark.tex.batches import PDFIUM, compile_documents
from stepmark.tex.documents import Block, Document, Setup, frame
from stepmark.tex.engines import choose_engine


def _not_stored() -> NoReturn:
    raise LookupError


def _raster(path: Path, dpi: int) -> str:
    import pypdfium2

    buffer = io.BytesIO()
    with PDFIUM, pypdfium2.PdfDocument(path) as pdf:
        image = pdf[0].render(scale=dpi / 72).to_pil().convert("RGB")
    image.quantize(256).save(buffer, "PNG", dpi=(dpi, dpi))
    return base64.b64encode(buffer.getvalue()).decode()


def render_png(
    blocks: Sequence[Block], setup: Setup, *, engine: str | None = None, dpi: int = 192
) -> list[bytes]:
    """Each block as a PNG image on white. Those not in the cache are set together, in one TeX run."""
    style = (code_version("tex", "pypdfium2"), frame(setup)[0], dpi)
    questions = {block.key: ("png", block.tex, style) for block in blocks}
    images: dict[str, str] = {}
    for key, question in questions.items():
        with suppress(LookupError):
            images[key] = remember(question, _not_stored)
    missing = {block.key: block for block in blocks if block.key not in images}
    if missing:
        with tempfile.TemporaryDirectory(prefix="stepmark-") as folder:
            documents = {
                key: Document(rf"\smalone{{\smuse{{{key}}}}}", Path(folder, f"{key}.pdf"), (block,))
                for key, block in missing.items()
            }
            compile_documents(documents.values(), len(documents), setup, choose_engine(engine, setup), jobs=1)
            for key, document in documents.items():
                images[key] = remember(questions[key], partial(_raster, document.pdf, dpi))
    return [base64.b64decode(images[block.key]) for block in blocks]
