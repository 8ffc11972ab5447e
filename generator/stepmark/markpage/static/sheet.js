// One problem of one script: its rows, what is entered in them, and which of them needs the marker next.

import { call } from "./api.js";
import { $, make, markup, points, text } from "./dom.js";
import { Row } from "./row.js";

const SOUND = ["correct", "follow_through", "implied"];

export class Sheet {
  rows = [];
  current = null;
  problem = ""; // why the marks shown may be out of date
  outdated = false; // the paper or the exam has changed, and the problem must be opened again
  #shownPart = null;
  #asking = null;

  // `painted()` is called after each change of marks.
  constructor({ content, state }, outbox, painted) {
    Object.assign(this, { content, state, outbox, painted, edition: state.edition });
    this.begun = state.tabs.find(this.#isMine).begun;
    this.end = make("button", { id: "end" });
    this.end.dataset.do = "finish";
    const parts = content.parts.map((part) => this.#part(part));
    $("sheet").replaceChildren(text("h1", "", content.title), ...parts, this.end);
    $("sheet").scrollTop = 0;
    for (const row of this.rows) {
      for (const [kind, field] of Object.entries(state.rows[row.name].fields))
        row.bases[kind] = field.version;
    }
    this.#take(state);
  }

  #part(part) {
    const ask = markup("div", "ask", part.ask);
    if (this.content.parts.length > 1) ask.prepend(text("b", "", `(${part.name}) `));
    const element = make("section", { className: "part" }, ask);
    let working = false;
    for (const spec of part.rows) {
      if (!spec.final && !working) element.append(text("h3", "", "Working"));
      working = !spec.final;
      this.rows.push(new Row(spec, part));
      element.append(this.rows.at(-1).element);
    }
    return element;
  }

  rowAt(element) {
    return this.rows.find((row) => row.element.contains(element));
  }

  #field(row, kind) {
    return { student: this.state.student.id, task: this.content.task, item: row.name, kind };
  }

  valueOf(row, kind) {
    const letter = this.outbox.unsent(this.#field(row, kind));
    return letter ? letter.edit.value : row.mark.fields[kind]?.value;
  }

  // Records that an edit of this tab's is stored, or that the marker has accepted what is.
  settle(edit, field) {
    if (edit.student !== this.state.student.id || edit.task !== this.content.task) return;
    const row = this.rows.find((each) => each.name === edit.item);
    if (!row) return;
    row.bases[edit.kind] = field.version;
    row.mark.fields[edit.kind] = field;
  }

  async enter(row, kind, value) {
    const about = {
      student: this.state.student,
      row: `${this.state.tabs.find(this.#isMine).number}.${row.name}`,
    };
    await this.outbox.put({ ...this.#field(row, kind), base: row.bases[kind], value }, about);
    await this.refresh();
  }

  #isMine = (tab) => tab.entry === this.state.entry;

  // Enters whatever is typed.
  commit() {
    return Promise.all(
      this.rows
        .filter((row) => row.dirty)
        .map((row) => {
          row.dirty = false;
          return this.enter(row, "answer", row.input.value.trim() ? { text: row.input.value.trim() } : null);
        }),
    );
  }

  // Gives nothing for all that is pending. A problem with nothing entered is recorded as seen, and blank.
  async rest() {
    await this.commit();
    await this.refresh();
    const pending = this.rows.filter((row) => row.mark.waits && row.mark.verdict === "pending");
    // A scanned box with writing in it still has to be read.
    const saves = pending
      .filter((row) => row.type !== "value" || row.looksBlank || !row.mark.scan?.page)
      .map((row) =>
        row.type === "value" ? this.enter(row, "answer", { text: "" }) : this.enter(row, "award", row.award([])),
      );
    const box = this.rows.find((row) => row.input);
    if (!saves.length && box && !this.state.tabs.find(this.#isMine).begun) {
      saves.push(this.enter(box, "answer", { text: "" }));
    }
    await Promise.all(saves);
  }

  // Asks for the marks again, with what is being typed. Calls made before the request leaves share it.
  refresh() {
    this.#asking ??= call("state", () => {
      this.#asking = null;
      const typing = this.rows.filter((row) => row.dirty).map((row) => [row.name, row.input.value]);
      return { student: this.state.student.id, entry: this.state.entry, drafts: Object.fromEntries(typing) };
    }).then(
      (state) => this.#take(state),
      (failure) => {
        this.problem = failure.message;
        this.painted();
      },
    );
    return this.#asking;
  }

  #take(state) {
    this.problem = "";
    this.outdated = state.edition !== this.edition;
    if (!this.outdated) this.state = state;
    for (const row of this.rows) row.mark = this.state.rows[row.name];
    this.paint();
    this.painted();
  }

  paint() {
    for (const row of this.rows) {
      const failed = Object.keys(row.bases).some(
        (kind) => this.outbox.unsent(this.#field(row, kind))?.failure,
      );
      row.paint((kind) => this.valueOf(row, kind), failed);
    }
    const waiting = this.rows.filter((row) => row.mark.waits).length;
    const left = waiting ? `, with ${waiting} still in the queue` : "";
    this.end.textContent = `${points(this.state.points)} / ${points(this.state.possible)}${left}. Next →`;
    if (this.end.isConnected) this.#showOwn();
  }

  select(row) {
    if (row === this.current) return;
    this.current?.element.classList.remove("current");
    this.current = row;
    document.body.dataset.row = row?.type ?? "end";
    if (!row) return;
    row.element.classList.add("current");
    $("key").replaceChildren(
      text("h3", "", row.type === "judged" ? "Model answer" : "Key"),
      markup("h2", "", row.spec.label),
      markup("div", "", row.spec.key),
      make("div", { id: "own" }),
    );
    this.#showOwn();
    if (this.#shownPart === row.part) return;
    this.#shownPart = row.part;
    const setups = this.content.parts
      .slice(0, this.content.parts.indexOf(row.part) + 1)
      .map((part) => part.setup);
    $("statement").replaceChildren(
      text("h3", "", "This paper"),
      markup("div", "", this.content.statement + setups.join("")),
    );
  }

  #showOwn() {
    if (!this.current) return;
    const lines = (this.current.mark.working ?? []).map((line) => markup("p", "line", line));
    $("own").replaceChildren(...(lines.length ? [text("h3", "", "From their numbers"), ...lines] : []));
  }

  #needs(row, queueOnly) {
    const { mark } = row;
    // Nobody has read a problem that is not begun, so even the queue stops at its empty boxes.
    if (mark.waits || (queueOnly && this.begun)) return mark.waits;
    if (mark.verdict !== "blank" || mark.adjusted || row.type !== "value") return false;
    if ("possible" in mark) return true;
    // A step without points matters only when it could explain a wrong answer.
    const slipped = (each) =>
      each.part === row.part && each.input?.value && !SOUND.includes(each.mark.verdict);
    return this.rows.some(slipped);
  }

  // Focuses the first row after `row` that needs the marker; with no row, the first of all.
  advance(row, queueOnly) {
    const later = this.rows.slice(this.rows.indexOf(row) + 1);
    (later.find((each) => this.#needs(each, queueOnly)) ?? (row ? this.end : this.rows[0])).focus();
  }

  // Shows a row that is hidden while one item is marked across the class, and focuses it.
  goTo(name) {
    const row = this.rows.find((each) => each.name === name) ?? this.rows[0];
    this.select(row);
    row.focus();
  }

  move(by) {
    const place = (this.current ? this.rows.indexOf(this.current) : this.rows.length) + by;
    (this.rows[Math.max(place, 0)] ?? this.end).focus();
  }
}
