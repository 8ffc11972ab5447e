"""Plots for web pages: SVG, with MathML labels."""

from stepmark.problem.presenting.drawing import Plot
from stepmark.text import to_html
from stepmark.typeset.shapes import Label, Stroke, label_width, lay_out

_ALIGN = {0: "flex-start", 0.5: "center", 1: "flex-end"}
_LABEL_BOX = (300.0, 24.0)
_PIXELS_PER_POINT = 1.5


def _path(stroke: Stroke) -> str:
    data = "".join("M" + "L".join(f"{x:.1f} {-y:.1f}" for x, y in path) for path in stroke.paths)
    colour = "#" + "".join(f"{round(255 * share):02x}" for share in stroke.colour)
    if not stroke.width:
        return f'<path d="{data}" fill="{colour}"/>'
    dashes = f' stroke-dasharray="{" ".join(map(str, stroke.dashes))}"' if stroke.dashes else ""
    return f'<path d="{data}" fill="none" stroke="{colour}" stroke-width="{stroke.width}"{dashes}/>'


def _label(label: Label, turned: bool = False) -> str:
    # The text cannot be measured here, so it is aligned within a box that is larger than it needs.
    (x, y), (ax, ay), (width, height) = label.at, label.anchor, _LABEL_BOX
    text = to_html(label.text).replace("<p>", "").replace("</p>", "").replace("<br>", " ")
    text = text.replace("<math", '<math xmlns="http://www.w3.org/1998/Math/MathML"')
    turn = f' transform="rotate(-90 {x:.1f} {-y:.1f})"' if turned else ""
    backing = ' style="background:#fff"' if label.backed else ""
    style = (
        f"display:flex;height:100%;justify-content:{_ALIGN[ax]};align-items:{_ALIGN[1 - ay]};"
        "font:9px/1.1 serif;color:#000;white-space:nowrap"
    )
    return (
        f'<foreignObject x="{x - ax * width:.1f}" y="{-y - (1 - ay) * height:.1f}" width="{width:g}" '
        f'height="{height:g}"{turn}><div xmlns="http://www.w3.org/1999/xhtml" style="{style}">'
        f"<span{backing}>{text}</span></div></foreignObject>"
    )


def plot_svg(plot: Plot) -> str:
    """An `<svg>` element, on white, that is safe to put in a page."""
    shapes = lay_out(plot)
    spans = [(label.at[0], label.anchor[0], label_width(label.text)) for label in shapes.labels]
    left = min([0, *(x - anchor * width for x, anchor, width in spans)]) - 24
    right = max([shapes.width + 12, *(x + (1 - anchor) * width for x, anchor, width in spans)]) + 4
    top, bottom = shapes.height + 26, -34.0
    box = {"x": left, "y": -top, "width": right - left, "height": top - bottom}
    return "".join(
        (
            f'<svg xmlns="http://www.w3.org/2000/svg" role="img" stroke-linejoin="round" '
            f'viewBox="{" ".join(f"{n:.0f}" for n in box.values())}" '
            f'width="{box["width"] * _PIXELS_PER_POINT:.0f}" style="max-width:100%;height:auto">',
            f"""<rect {" ".join(f'{name}="{n:.0f}"' for name, n in box.items())} fill="#fff"/>""",
            *map(_path, shapes.strokes),
            *map(_label, shapes.labels),
            _label(Label(plot.x.label, (shapes.width / 2, -19), (0.5, 1))),
            _label(Label(plot.y.label, (left + 12, shapes.height / 2), (0.5, 0.5)), turned=True),
            "</svg>",
        )
    )
