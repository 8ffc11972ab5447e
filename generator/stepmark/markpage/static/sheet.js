// One problem of one script: its rows, what is entered in them, and which of them needs the marker next.

import { call } from "./api.js";
import { $, make, markup, points, text } from "./dom.js";
import { Query, Row } from "./row.js";

const SOUND = ["correct", "follow_through", "implied"];

export class Sheet {
  rows = [];
  current = null;
  problem = ""; // why the marks shown may be out of date
  outdated = false; // the paper or the exam has changed, and the problem must be opened again
  #shownPart = null;
  #asking = null;
  #givens = make("section", { id: "givens" });
  #offered = []; // the givens whose rows are shown even while they are empty
  #wentBack = false; // the marker has been led back up the problem, so has seen its rows once
  #detour = null; // the row from whose query the marker went to type a step's value

  // `painted()` is called after each change of marks.
  constructor({ content, state }, outbox, painted) {
    Object.assign(this, { content, state, outbox, painted, edition: state.edition });
    this.begun = state.tabs.find(this.#isMine).begun;
    this.end = make("button", { id: "end" });
    this.end.dataset.do = "finish";
    const parts = content.parts.map((part) => this.#part(part));
    $("sheet").replaceChildren(text("h1", "", content.title), ...parts, this.#givenRows(), this.end);
    $("sheet").scrollTop = 0;
    for (const row of this.rows) {
      for (const [kind, field] of Object.entries(this.#markOf(row).fields))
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
      this.rows.push(new Row(spec, part, this.content));
      element.append(this.rows.at(-1).element);
    }
    return element;
  }

  #markOf(row) {
    return (row.spec.given ? this.state.givens : this.state.rows)[row.name];
  }

  #givenRows() {
    const rows = this.content.givens.map((spec) => new Row(spec, null, this.content));
    const done = make("button", { tabIndex: -1 }, text("kbd", "", "Enter"), " done");
    done.dataset.do = "resume";
    this.rows.push(...rows);
    this.#givens.append(text("h3", "", "Values that they used for givens"), ...rows.map((row) => row.element), done);
    return this.#givens;
  }

  get #queries() {
    return this.rows.flatMap((row) => row.queries).filter((query) => query.asked);
  }

  // The rows and queries that can take the focus, in the order in which they stand.
  get #stops() {
    const follows = (a, b) => a.element.compareDocumentPosition(b.element) & Node.DOCUMENT_POSITION_FOLLOWING;
    const stops = [...this.rows.filter((row) => !row.element.hidden), ...this.#queries];
    return stops.sort((a, b) => (follows(a, b) ? -1 : 1));
  }

  queryAt(element) {
    return this.#queries.find((query) => query.element.contains(element));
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

  // Enters whatever is typed, and whatever is ticked in a query.
  commit() {
    const ticking = this.#queries.filter((query) => query.draft);
    return Promise.all([this.commitTyped(), ...ticking.map((query) => this.rule(query, query.draftReply))]);
  }

  async commitTyped() {
    await Promise.all(
      this.rows
        .filter((row) => row.dirty)
        .map((row) => {
          row.dirty = false;
          return this.enter(row, "answer", row.input.value.trim() ? { text: row.input.value.trim() } : null);
        }),
    );
    await this.recordSeenEmpty();
  }

  // An empty box that was passed with Enter has been seen. That is entered only once the marks depend on it,
  // so that a stray Enter does not make a script for a student who was absent.
  recordSeenEmpty() {
    const seen = this.rows.filter((row) => row.seenEmpty && this.#isUnentered(row));
    return Promise.all(seen.map((row) => this.enter(row, "answer", { text: "" })));
  }

  #isUnentered(row) {
    return row.mark.unentered && !row.input.value && !this.outbox.unsent(this.#field(row, "answer"));
  }

  // Answers a query; with no reply, withdraws the answer.
  async rule(query, reply) {
    const { draft } = query;
    await this.enter(query.row, query.kind, query.ruling(reply));
    // A step may have been clicked in the meantime.
    if (query.draft === draft) query.draft = null;
    query.paint();
  }

  // Gives nothing for all that is pending. A problem with nothing entered is recorded as seen, and blank.
  async rest() {
    await this.commit();
    await this.refresh();
    // An answer may be pending because it depends on another, and that must not erase it.
    const pending = this.rows.filter(
      (row) => row.mark.waits && row.mark.verdict === "pending" && !(row.type === "value" && row.input.value),
    );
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
    for (const row of this.rows) row.mark = this.#markOf(row);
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
    this.#showGivens();
    const waiting = this.rows.filter((row) => row.mark.waits).length;
    const left = waiting ? `, with ${waiting} still in the queue` : "";
    this.end.textContent = `${points(this.state.points)} / ${points(this.state.possible)}${left}. Next →`;
    if (this.end.isConnected) this.#showOwn();
  }

  select(row) {
    // A given is typed for the sake of the current row, whose key stays in view.
    if (row === this.current || row?.spec.given) return;
    if (!this.#detour?.stepsBehind.includes(row?.name)) this.#detour = null;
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
    $("own").replaceChildren(...(lines.length ? [text("h3", "", this.current.ownTitle), ...lines] : []));
  }

  #showGivens() {
    const rows = this.rows.filter((row) => row.spec.given);
    for (const row of rows) {
      const inUse = row.input.value || row.dirty || row.input === document.activeElement;
      row.element.hidden = !inUse && !this.#offered.includes(row.name);
    }
    this.#givens.hidden = rows.every((row) => row.element.hidden);
    this.#givens.classList.toggle("offered", this.#offered.length > 0);
  }

  // Shows, under the current row, a box for each given that goes into it.
  offerGivens() {
    const row = this.current;
    this.#offered = row?.givensBehind.length ? row.givensBehind : this.content.givens.map((each) => each.name);
    row?.element.after(this.#givens);
    this.#showGivens();
    this.#givens.scrollIntoView({ block: "nearest" });
    this.rows.find((each) => this.#offered.includes(each.name))?.focus();
  }

  // Goes from a query to the box of a step behind it: the one named, or else the first that is empty.
  typeValue(from, name) {
    const behind = this.rows.filter((row) => from.stepsBehind.includes(row.name));
    const row = [from, ...behind].find((each) => each.name === name) ?? behind.find((each) => !each.input.value);
    this.#detour = row === from ? null : from;
    this.#reach(row ?? behind[0] ?? from);
  }

  // Whether the marker came to this row only to type a value for the sake of another.
  isDetour(row) {
    return Boolean(row.spec.given || this.#detour);
  }

  // Goes back to the row for which a value was typed, so that the marker sees what came of it.
  resume() {
    const row = this.#detour ?? this.current ?? this.rows[0];
    this.#offered = [];
    this.#reach(row.query?.open ? row.query : row);
    this.#showGivens();
  }

  #needs(row, queueOnly) {
    const { mark } = row;
    if (row.spec.given) return false;
    if (this.#queries.some((query) => query.open && (query.row === row || query.asked.also.includes(row.name))))
      return !row.input.value && !(queueOnly && this.begun);
    // Nobody has read a problem that is not begun, so even the queue stops at its empty boxes.
    if (mark.waits || (queueOnly && this.begun)) return mark.waits;
    if (mark.verdict !== "blank" || mark.adjusted || row.type !== "value") return false;
    if ("possible" in mark) return true;
    // A step without points matters only when it could explain a wrong answer, and no ruling has.
    const ruled = (each) => each.query?.asked.reply;
    const slipped = (each) =>
      each.part === row.part && each.input?.value && !SOUND.includes(each.mark.verdict) && !ruled(each);
    return this.rows.some(slipped);
  }

  // Focuses the first row or query after `from` that needs the marker; with no `from`, the first of all.
  // A query is left until the answers are in, since a later answer often settles it.
  advance(from, queueOnly) {
    const stops = this.#stops;
    const unread = (row) => row.type === "value" && row.mark.verdict === "pending" && !row.input.value;
    const answersAreIn = this.begun && !this.rows.some(unread);
    const needs = (stop) => {
      if (stop instanceof Query) return stop.open && answersAreIn;
      return !(this.#wentBack && stop.passed === stop.mark.verdict) && this.#needs(stop, queueOnly);
    };
    const later = stops.slice(stops.indexOf(from) + 1).find(needs);
    const earlier =
      this.rows.find((row) => this.#isUnentered(row)) ??
      this.#queries.find((query) => query.open && query.passed !== query.asked.evidence);
    if (!later && earlier) this.#wentBack = true;
    (later ?? earlier ?? (from ? this.end : this.rows[0])).focus();
  }

  // Shows a row that is hidden while one item is marked across the class, and focuses it.
  goTo(name) {
    const row = this.rows.find((each) => each.name === name) ?? this.rows[0];
    this.#reach(row.query?.open ? row.query : row);
  }

  // Puts the focus back in the current row. It stays in a query, whose keys would overwrite the box.
  refocus() {
    (this.queryAt(document.activeElement) ?? this.current)?.focus();
  }

  #reach(stop) {
    this.select(stop.row ?? stop);
    stop.focus();
  }

  // With `rowsOnly`, it stays at the last row and does not go on to the end.
  move(by, rowsOnly) {
    const stops = this.#stops;
    const here = this.queryAt(document.activeElement) ?? this.rowAt(document.activeElement) ?? this.current;
    const next = stops[Math.max((here ? stops.indexOf(here) : stops.length) + by, 0)];
    if (next) this.#reach(next);
    else if (!rowsOnly) this.end.focus();
  }
}
