// One row of a script: an answer box, a formula to look for, or criteria to tick.

import { Box } from "./box.js";
import { make, markup, names, points, text } from "./dom.js";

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
  as_given: "",
  taken: "entered",
  ignored: "✗ not used",
};
const ADJUSTED = { override: "overridden", give: "given to all", drop: "dropped" };

// By the kind of query: the words on its buttons for yes and no, and what is said once it has each reply.
const REPLIES = {
  slip: {
    yes: ["accept", "The proposed slip was accepted."],
    no: ["reject", "The proposed slip was rejected."],
  },
  steps_shown: {
    yes: ["all before the last", "All the steps before the last were found right."],
    no: ["none", "No step was found right."],
  },
  rounding: {
    yes: ["yes, only rounding", "It was found right but for rounding."],
    no: ["no", "It was found not to be rounding alone."],
  },
  coincidence: {
    yes: ["yes, worked out", "It was found worked out."],
    no: ["no", "It was not found worked out."],
  },
  other_paper: {
    yes: ["yes, from this paper's", "They were found worked from this paper's numbers."],
    no: ["no", "They were not found worked from this paper's numbers."],
  },
  which_step: {},
};
const STEPS_REPLIES = { shown: "The ticked steps were found right.", in: "The step with the slip was chosen." };

function offer(key, label, data) {
  const button = make("button", { tabIndex: -1 }, key && text("kbd", "", key), ` ${label}`);
  Object.assign(button.dataset, data);
  return button;
}

// What the grader asks beside a box. A row has one for each field in which a ruling is kept.
export class Query {
  asked = null; // as the server last gave it
  draft = null; // the names of the ticked steps, while they are not yet saved
  cursor = null; // the position of the step that Space ticks
  passed = ""; // the evidence on which the marker went on without answering
  #drawn = "";

  constructor(row, kind, content) {
    Object.assign(this, { row, kind, content });
    this.element = make("div", { className: "query", tabIndex: -1, role: "group", hidden: true });
    this.element.ariaLabel = "Query";
  }

  get open() {
    return Boolean(this.asked) && !this.asked.reply && !this.row.mark.adjusted;
  }

  get takesOneStep() {
    return this.asked.asked === "which_step";
  }

  focus() {
    this.element.focus({ preventScroll: true });
    this.row.element.scrollIntoView({ block: "nearest" });
  }

  // A ruling names the evidence that it was made on, and lapses if that changes.
  ruling(reply) {
    return reply ? { text: reply + this.asked.evidence } : null;
  }

  get draftReply() {
    return this.draft.length ? `shown ${this.draft.join(", ")}` : "no";
  }

  tick(name) {
    const ticked = this.draft ?? this.asked.ticked;
    this.draft = this.asked.steps.filter((each) => ticked.includes(each) !== (each === name));
    this.paint();
  }

  moveCursor(by) {
    const count = this.asked.steps.length;
    this.cursor = ((this.cursor ?? (by > 0 ? -1 : 0)) + by + count) % count;
    this.paint();
  }

  // Elements are made again only when the query itself changes, lest a click be interrupted.
  paint() {
    const asked = this.row.mark.queries?.find((each) => each.kind === this.kind) ?? null;
    const subject = (query) => JSON.stringify([query?.asked, query?.evidence, query?.steps]);
    if (subject(asked) !== subject(this.asked)) this.draft = this.cursor = null;
    const hadFocus = this.element.contains(document.activeElement);
    this.asked = asked;
    this.element.hidden = !asked;
    const drawn = JSON.stringify([asked, names.hidden]);
    if (drawn !== this.#drawn) {
      this.#drawn = drawn;
      this.element.replaceChildren(...(asked ? this.#parts().filter(Boolean) : []));
      if (hadFocus) (asked ? this : this.row).focus();
    }
    if (!asked) return;
    this.element.dataset.state = this.draft ? "ticking" : asked.reply ? "answered" : "open";
    this.element.querySelectorAll("[data-step]").forEach((tick, n) => {
      tick.ariaChecked = (this.draft ?? asked.ticked).includes(tick.dataset.step);
      tick.classList.toggle("cursor", n === this.cursor);
    });
    for (const button of this.element.querySelectorAll("[data-rule]")) {
      button.ariaPressed = !this.draft && button.dataset.rule === asked.reply;
      // While an answer is being typed, a letter may begin its unit.
      if (this.row.dirty) button.querySelector("kbd")?.remove();
      else if (!button.querySelector("kbd")) button.prepend(text("kbd", "", button.dataset.rule[0]));
    }
  }

  #label(name) {
    return this.content.steps[name]?.label ?? this.content.givens.find((each) => each.name === name).symbol;
  }

  #parts() {
    const { asked, reply, steps, also, comparisons, unnamed } = this.asked;
    const words = (names.hidden && unnamed) || this.asked.text;
    const said = REPLIES[asked][reply]?.[1] ?? STEPS_REPLIES[reply] ?? "This was answered.";
    const buttons = Object.entries(REPLIES[asked]).map(([rule, [label]]) => offer("", label, { rule }));
    const others = also.map((name) => this.#label(name)).join("; ");
    const ticks = steps.length > 0 && !this.takesOneStep;
    return [
      make(
        "div",
        { className: `question ${asked}` },
        text("span", "words", asked === "slip" ? `Proposed: a slip. ${words}` : words),
        ...buttons,
        reply && text("b", "said", said),
      ),
      comparisons.length && this.#table(),
      ticks && asked !== "steps_shown" && text("div", "aside", "If not, tick the steps that the working has right."),
      ...steps.map((name, n) => this.#step(name, n)),
      ticks && text("div", "aside", "If all the others are right, the last step is the one that is charged."),
      others && markup("div", "aside", `${reply ? "This also settles" : "Waiting with it"}: ${others}`),
      make(
        "div",
        { className: "offers" },
        ticks && offer("Enter", "save the ticks", { query: "save" }),
        reply && offer("Backspace", "withdraw", { query: "withdraw" }),
        this.row.stepsBehind.length && offer("v", "type a step's value", { query: "value" }),
        this.row.givensBehind.length && offer("Alt+V", "type a given's value", { do: "givens" }),
      ),
    ];
  }

  #step(name, n) {
    const { label, key } = this.content.steps[name];
    const tick = make(
      "div",
      { className: "criterion", role: this.takesOneStep ? "radio" : "checkbox" },
      text("kbd", "", n < 9 ? n + 1 : "→"),
      markup("span", "say", label),
      markup("span", "worth", key),
    );
    tick.dataset.step = name;
    const typed = name === this.row.name || this.row.stepsBehind.includes(name);
    return make("div", { className: "step" }, tick, typed && offer("", "type", { query: "value", name }));
  }

  #table() {
    const heads = ["", "Written", "This paper", "The other paper"].map((each) => text("th", "", each));
    const lines = this.asked.comparisons.map(({ name, written, own, other }) => {
      const cells = [written || "(given)", own, other].map((each) => text("td", "", each));
      return make("tr", {}, markup("th", "", this.#label(name)), ...cells);
    });
    return make("table", {}, make("tr", {}, ...heads), ...lines);
  }
}

export class Row {
  mark = null; // as the server last gave it
  bases = {}; // by kind of field: the version on opening, or at this tab's own last save
  passed = ""; // the verdict that it had when the marker went on from it with Enter
  seenEmpty = false; // its box was empty then
  dirty = false; // the box holds typing that has not been entered

  constructor(spec, part, content) {
    Object.assign(this, { spec, part, name: spec.name, type: spec.type });
    this.element = make("div", { className: `row ${spec.type}`, id: `row-${spec.name}` });
    this.verdict = text("span", "verdict");
    this.points = text("span", "points");
    this.remarks = text("div", "spans");
    const isGiven = (name) => content.givens.some((each) => each.name === name);
    this.givensBehind = (spec.behind ?? []).filter(isGiven);
    this.stepsBehind = (spec.behind ?? []).filter((name) => !isGiven(name));
    this.queries = ["own", "ruling"].map((kind) => new Query(this, kind, content));
    this.toGivens = offer("", "They used another value for a given…", { do: "givens" });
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
    if (spec.given) {
      this.element.classList.add("given");
      this.points.append(offer("", "clear", { do: "clear" }));
    }
    this.element.append(
      make("div", { className: "remarks" }, this.remarks, this.toGivens),
      ...this.queries.map((query) => query.element),
    );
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

  // The query that keys pressed in the box answer: an open one before one that is answered.
  get query() {
    return this.queries.find((each) => each.open) ?? this.queries.findLast((each) => each.asked);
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
    const sure = mark.points > 0 ? `≥ ${points(mark.points)}` : "–";
    const got = mark.waits ? sure : points(mark.points);
    if (!this.spec.given) this.points.textContent = mark.possible ? `${got} / ${points(mark.possible)}` : "";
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
    for (const query of this.queries) query.paint();
    const unexplained = mark.verdict === "wrong" && !mark.adjusted && !this.query && !this.dirty;
    this.toGivens.hidden = !(unexplained && this.givensBehind.length);
    this.remarks.replaceChildren(...this.#remarks(valueOf("comment")).filter(Boolean));
  }

  get ownTitle() {
    return this.mark.inferred ? "From their numbers, as inferred" : "From their numbers";
  }

  #remarks(comment) {
    const { mark } = this;
    const quiet = !mark.adjusted && ["blank", "implied", "pending"].includes(mark.verdict);
    const earnsUnwritten = mark.verdict === "blank" && mark.points > 0;
    const compared = mark.expected && !quiet && (mark.verdict !== "correct" || mark.own);
    // An answer file may give a formula under its step's bare name.
    const filed = this.type === "formula" && !this.input.value && mark.answer;
    const routine = this.type === "formula" && !mark.adjusted && !mark.answer && mark.points > 0;
    return [
      compared && mark.own && text("span", "own", `${this.ownTitle}: ${mark.own}`),
      compared && text("span", "expected", `Key: ${mark.expected}`),
      filed && text("span", "filed", `They wrote: ${mark.answer}`),
      (!quiet || earnsUnwritten) && !routine && !mark.proposal && mark.note && text("span", "note", mark.note),
      mark.unentered && text("span", "doubt", `${mark.note} Type what is written, or press Enter if it is empty.`),
      mark.doubt && text("span", "doubt", mark.doubt),
      comment && text("span", "comment", `Comment: ${comment.text}`),
    ];
  }
}
