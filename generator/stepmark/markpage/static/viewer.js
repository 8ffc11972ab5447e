// Whole pages of a script, with zoom.

import { shown } from "./box.js";
import { $ } from "./dom.js";

const ZOOMS = [0.5, 0.75, 1, 1.5, 2, 3, 4];
const STEP_PIXELS = 120;

export const viewer = {
  zoom: 1, // as a share of the window's width

  // `pages` have an `id`, a `src` and a `number`. `box` is a row's scan, to point out, on paper of this `size`.
  // `actions` has `move(page)` and `whose()`, if they are offered. Names stay as they are unless `named`.
  open(pages, { at, box, size, named = false, actions = {} }) {
    Object.assign(this, { pages, box, size, named, actions });
    for (const name of ["move", "whose"]) $(`viewer-${name}`).hidden = !actions[name];
    $("viewer").showModal();
    $("view").focus();
    this.turnTo(pages.findIndex((page) => page.id === at));
  },

  turnTo(n) {
    this.n = Math.max(0, Math.min(n, this.pages.length - 1));
    const { id, src, number, caption } = this.pages[this.n];
    const what = caption ?? (number ? `Page ${number}` : "A back, or an extra sheet");
    $("viewing").textContent = `${what} (${this.n + 1} of ${this.pages.length} scanned)`;
    const rect = this.box?.page === id && this.box.rect;
    $("pointer").hidden = !rect;
    if (rect) {
      const [left, top, width, height] = rect.map((length, n) => `${(100 * length) / this.size[n % 2]}%`);
      Object.assign($("pointer").style, { left, top, width, height });
    }
    this.turns = 0;
    $("whole").onload = () => this.scale(0);
    $("whole").src = this.named ? src : shown(src);
  },

  scale(by) {
    this.zoom = ZOOMS[ZOOMS.indexOf(this.zoom) + by] ?? this.zoom;
    Object.assign($("leaf").style, { width: `${100 * this.zoom}%`, rotate: `${90 * this.turns}deg` });
    if (!$("pointer").hidden) $("pointer").scrollIntoView({ block: "center", inline: "center" });
  },

  act(name) {
    const leave = (then) => this.actions[name] && ($("viewer").close(), then());
    return {
      in: () => this.scale(1),
      out: () => this.scale(-1),
      later: () => this.turnTo(this.n + 1),
      earlier: () => this.turnTo(this.n - 1),
      turn: () => ((this.turns += 1), this.scale(0)),
      down: () => $("view").scrollBy(0, STEP_PIXELS),
      up: () => $("view").scrollBy(0, -STEP_PIXELS),
      right: () => $("view").scrollBy(STEP_PIXELS, 0),
      left: () => $("view").scrollBy(-STEP_PIXELS, 0),
      move: () => leave(() => this.actions.move(this.pages[this.n].id)),
      whose: () => leave(this.actions.whose),
      close: () => $("viewer").close(),
    }[name]();
  },

  key({ key }) {
    const name = {
      "+": "in",
      "=": "in",
      "-": "out",
      PageDown: "later",
      PageUp: "earlier",
      ArrowDown: "down",
      ArrowUp: "up",
      ArrowRight: "right",
      ArrowLeft: "left",
      r: "turn",
      m: "move",
      w: "whose",
      F2: "close",
      "&": "close",
    }[key];
    return name && (() => this.act(name));
  },
};
