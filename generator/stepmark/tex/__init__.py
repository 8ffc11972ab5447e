"""Running TeX: choosing an engine, setting many documents in one run, and parting them afterwards."""

from stepmark.tex.batches import bind, compile_documents, processors
from stepmark.tex.documents import Block, Document, Setup, image_block, place, source, tikz_block
from stepmark.tex.engines import ENGINES, Engine, choose_engine
from stepmark.tex.pictures import render_png
from stepmark.tex.transcript import Made, Overfull, Spot, TexError

__all__ = [
    "ENGINES",
    "Block",
    "Document",
    "Engine",
    "Made",
    "Overfull",
    "Setup",
    "Spot",
    "TexError",
    "bind",
    "choose_engine",
    "compile_documents",
    "image_block",
    "place",
    "processors",
    "render_png",
    "source",
    "tikz_block",
]
