"""Amounts from real cheques, written with real pens on real paper: ORAND-CAR-A, with a label on each digit.

The pictures are ORAND's, and the labels Fzkuji's. They are not part of this project: docs/handwriting.md says
where to get them.
"""

import json
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from PIL import Image, ImageChops
from written_boxes import HEIGHT, UNWRITTEN, WIDTH, Box

from stepmark.handwriting.pages import PER_MM

_TUNING = 200  # the first so many were looked at in choosing thresholds


def cheques(folder: Path) -> Iterator[Box]:
    """`folder` is ORAND-CAR-2014-coco. Each amount is put into a box, with the print that lies behind it."""
    labels, digits = (
        json.loads((folder / "annotations/instances_train2017.json").read_bytes()),
        defaultdict(list),
    )
    for each in sorted(labels["annotations"], key=lambda each: each["bbox"][0] + each["bbox"][2] / 2):
        digits[each["image_id"]].append(str(each["category_id"]))
    for each in labels["images"][_TUNING:]:
        grey = np.asarray(Image.open(folder / "images/train2017" / each["file_name"]).convert("L"))
        picture = Image.fromarray((grey / np.median(grey) * 255).clip(0, 255).astype(np.uint8))
        scale = PER_MM * min((WIDTH - 2) / picture.width, (HEIGHT - 2) / picture.height)
        picture = picture.resize([round(side * scale) for side in picture.size], Image.Resampling.BILINEAR)
        page = Image.new("L", UNWRITTEN.shape[::-1], 255)
        page.paste(picture, ((page.width - picture.width) // 2, (page.height - picture.height) // 2))
        amount = "".join(digits[each["id"]])
        yield Box(amount, amount, np.asarray(ImageChops.darker(page, Image.fromarray(UNWRITTEN))))
