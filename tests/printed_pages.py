"""Reading finished PDFs back, and compiling a kept source by itself."""

import subprocess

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
