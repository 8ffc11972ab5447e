// One row of a script: an answer box, a formula to look for, or criteria to tick.

import { Box } from "./box.js";
import { make, markup, points, text } from "./dom.js";

const VERDICTS = {
  correct: "✓ correct",
  follow_through: "✓ follows through",
  implied: "✓ implied",
  wrong: "✗ wrong",
  mistake: "✗ mistake",
  wrong_unit: "✗ wrong unit",
  review: "? review",
  pending: "pending",
  blank: "blank",
  judged: "marked",
};
const ADJUSTED = { override: "overridden", give: "given to all", drop: "dropped" };

export class Row {
  mark = null; // as the server last gave it
  bases = {}; // by kind of field: the version on opening, or at this tab's own last save
  ruled = null; // "yes" or "no", if a marker has ruled on a slip in this answer
  dirty = false; // the box holds typing that has not been entered

  constructor(spec, part) {
    Object.assign(this, { spec, part, name: spec.name, type: spec.type });
    this.element = make("div", { className: `row ${spec.type}`, id: `row-${spec.name}` });
    this.verdict = text("span", "verdict");
    this.points = text("span", "points");
    this.remarks = text("div", "remarks");
    const label = markup("span", "label", spec.label);
    label.id = `label-${spec.name}`;
    const entry = text("span", "entry");
    if (spec.type !== "judged") {
      this.input = make("input", { autocomplete: "off", spellcheck: false, maxLength: 2000 });
      this.input.setAttribute("aria-labelledby", label.id);
      this.input.placeholder = spec.hint ?? "";
    }
    if (spec.type === "value") {
      entry.append(this.input, markup("span", "unit", spec.unit));
    } else {
      Object.assign(this.element, { tabIndex: 0, role: "group" });
      this.element.setAttribute("aria-labelledby", label.id);
    }
    this.box = new Box();
    this.element.append(label, this.box.element, entry, this.verdict, this.points);
    const criteria = spec.criteria?.length
      ? spec.criteria
      : [{ say: spec.formula || "Shown in the working" }];
    this.ticks = spec.type === "value" ? [] : criteria.map((each, n) => this.#criterion(each, n));
    (spec.type === "formula" && !spec.formula ? entry : this.element).append(...this.ticks);
    if (spec.type === "formula") {
      Object.assign(this.input, {
        tabIndex: -1,
        placeholder: "or press f, and type what they wrote",
        className: "typed",
      });
      this.element.append(this.input);
    }
    const options = (spec.options ?? []).map((option) => markup("div", "", option));
    if (options.length) this.element.append(make("div", { className: "options" }, ...options));
    this.element.append(this.remarks);
  }

  #criterion(criterion, n) {
    const tick = make(
      "div",
      { className: "criterion", role: "checkbox" },
      text("kbd", "", n + 1),
      markup("span", "say", criterion.say),
      criterion.points && text("span", "worth", points(criterion.points)),
    );
    tick.dataset.n = n;
    return tick;
  }

  focus() {
    (this.type === "value" ? this.input : this.element).focus({ preventScroll: true });
    if (this.type === "value") this.input.select();
    this.element.scrollIntoView({ block: "nearest" });
  }

  // Whether this is a scanned box that nobody has looked at, and in which nothing is to be read.
  get looksBlank() {
    const { scan, verdict } = this.mark;
    return this.type === "value" && verdict === "pending" && !this.input.value && Boolean(scan?.empty);
  }

  // The positions of the criteria that an award ticks.
  met(award) {
    const whole =
      award && (award.points ?? Number(award.text)) >= this.mark.worth && this.mark.worth > 0;
    return award?.met ?? (whole ? this.ticks.map((_, n) => n) : []);
  }

  // The award that ticks these criteria.
  award(met) {
    return this.spec.criteria?.length ? { met } : { points: met.length ? this.mark.worth : 0 };
  }

  // `valueOf(kind)` is what a field holds, counting what is on its way to the server.
  paint(valueOf, failed) {
    const { mark, element } = this;
    const earned = mark.points > 0 ? (mark.points < mark.possible - 1e-9 ? "some" : "all") : "none";
    Object.assign(element.dataset, { verdict: mark.adjusted || mark.verdict, earned, box: this.box.paint(mark) });
    element.classList.toggle("unsaved", failed);
    this.verdict.textContent = failed ? "not saved" : (ADJUSTED[mark.adjusted] ?? VERDICTS[mark.verdict]);
    const unknown = mark.waits ? "–" : points(mark.points);
    this.points.textContent = mark.possible ? `${unknown} / ${points(mark.possible)}` : "";
    if (this.input && !this.dirty) {
      const typed = valueOf("answer")?.text ?? "";
      if (this.input.value !== typed) {
        this.input.value = typed;
        // Typing must replace another marker's value, and not run on from it.
        if (document.activeElement === this.input) this.input.select();
      }
      this.input.classList.toggle("filled", Boolean(typed));
    }
    const met = this.ticks.length ? this.met(valueOf("award")) : [];
    this.ticks.forEach((tick, n) => tick.setAttribute("aria-checked", met.includes(n)));
    this.ruled = this.#ruled(valueOf("ruling"));
    this.remarks.replaceChildren(...this.#remarks(valueOf("comment")).filter(Boolean));
  }

  // A ruling names the answer that it was made on, and lapses if that changes.
  ruling(word) {
    return { text: `${word}: ${this.input.value.trim()}` };
  }

  #ruled(ruling) {
    return ruling && ["yes", "no"].find((word) => [word, this.ruling(word).text].includes(ruling.text));
  }

  #slip() {
    const offer = (key, word, label) => {
      // While an answer is being typed, a letter may begin its unit.
      const button = make("button", { tabIndex: -1 }, this.dirty ? "" : text("kbd", "", key), ` ${label}`);
      button.dataset.rule = word;
      return this.ruled === word ? "" : button;
    };
    const said = { yes: "The proposed slip was accepted.", no: "The proposed slip was rejected." };
    const words = text("span", "", this.mark.proposal ? `Proposed: ${this.mark.proposal}` : said[this.ruled]);
    return make("div", { className: "slip" }, words, offer("y", "yes", "accept"), offer("n", "no", "reject"));
  }

  #remarks(comment) {
    const { mark } = this;
    const quiet = !mark.adjusted && ["blank", "implied", "pending"].includes(mark.verdict);
    const compared = mark.expected && !quiet && (mark.verdict !== "correct" || mark.own);
    // An answer file may give a formula under its step's bare name.
    const filed = this.type === "formula" && !this.input.value && mark.answer;
    const routine = this.type === "formula" && !mark.adjusted && !mark.answer && mark.points > 0;
    return [
      compared && mark.own && text("span", "own", `From their numbers: ${mark.own}`),
      compared && text("span", "expected", `Key: ${mark.expected}`),
      filed && text("span", "filed", `They wrote: ${mark.answer}`),
      (mark.proposal || this.ruled) && this.#slip(),
      !quiet && !routine && !mark.proposal && mark.note && text("span", "note", mark.note),
      mark.doubt && text("span", "doubt", mark.doubt),
      comment && text("span", "comment", `Comment: ${comment.text}`),
    ];
  }
}
