"""Reading finished PDFs back, and compiling a kept source by itself."""

import subprocess

import numpy as np
import pypdfium2


def page_texts(path):
    with pypdfium2.PdfDocument(path) as pdf:
        return [" ".join(page.get_textpage().get_text_range().split()) for page in pdf]


def page_pixels(path):
    with pypdfium2.PdfDocument(path) as pdf:
        return [page.render(scale=1, grayscale=True).to_pil().tobytes() for page in pdf]


def compile_alone(tex, engine):
    subprocess.run(
        engine.command(tex.name), cwd=tex.parent, env=engine.environment(), capture_output=True, check=True
    )
    return tex.with_suffix(".pdf")


def narrowest_margin(path, marks=()):
    """The least distance in millimetres from ink to any page's edge, apart from the rectangles in `marks`."""
    per_mm, least = 4, []
    with pypdfium2.PdfDocument(path) as pdf:
        for page in pdf:
            ink = np.array(page.render(scale=per_mm * 25.4 / 72, grayscale=True).to_pil()) < 200
            for x, y, width, height in marks:
                left, top, right, bottom = (round(per_mm * n) for n in (x, y, x + width, y + height))
                ink[top - 2 : bottom + 2, left - 2 : right + 2] = False
            for line in (ink.any(axis=0), ink.any(axis=1)):
                least += [line.argmax(), line[::-1].argmax()] if line.any() else []
    return min(least) / per_mm
