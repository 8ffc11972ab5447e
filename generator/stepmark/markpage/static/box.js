// The student's own box, cut from the scan, as it stands beside a row.

import { make, names, text } from "./dom.js";

const BESIDE_MM = 62; // a wider box takes a line of its own
const PIXELS_PER_MM = 4.6;

export const shown = (src) => (names.hidden ? `${src}&hide=1` : src);

function remark(scan, waits) {
  if (!scan.page) return `Page ${scan.number} was not scanned.`;
  if (scan.contested) return "A second copy of this page waits in the pile (Alt+S).";
  if (!scan.src) return "This page could not be aligned; F2 shows all of it.";
  if (scan.ticked) return `Tick read as ${scan.ticked}.`;
  if (scan.accepted) return "Accepted from the reader; no person has seen it.";
  if (scan.read && waits) return `Read as ${scan.read}: type it, or confirm in bulk (Alt+C).`;
  return scan.empty && waits ? "Looks empty." : "";
}

export class Box {
  element = text("div", "box");
  #picture = make("img", { alt: "What the student wrote", title: "Show the whole page (F2)" });
  #remark = text("span", "aside");

  constructor() {
    this.#picture.dataset.do = "page";
    this.element.append(this.#picture, this.#remark);
  }

  // Returns where the box stands in its row: "beside", "below", or nowhere.
  paint({ scan, waits }) {
    this.element.hidden = !scan;
    if (!scan) return "";
    this.#picture.hidden = !scan.src;
    this.#remark.textContent = remark(scan, waits);
    if (!scan.src) return "beside";
    const [, , width, height] = scan.rect;
    if (this.#picture.getAttribute("src") !== shown(scan.src)) {
      // The size is known beforehand, so that rows do not jump as their pictures arrive.
      this.#picture.width = Math.round(width * PIXELS_PER_MM);
      this.#picture.height = Math.round(height * PIXELS_PER_MM);
      this.#picture.src = shown(scan.src);
    }
    return width > BESIDE_MM ? "below" : "beside";
  }
}
