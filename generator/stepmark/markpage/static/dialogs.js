// The finder, and the small form that asks for a comment, points or a paper.

import { call } from "./api.js";
import { $, make, names, points, text } from "./dom.js";

// `fields` are inputs' properties, each with a `label`. `accept(values)` throws to keep the form open.
export const form = {
  open({ title, fields, advice = "", accept }) {
    this.accept = accept;
    this.asides = fields.map(({ aside }) => aside);
    this.inputs = fields.map(({ label, list, aside, options, ...properties }) => {
      if (options) return make("select", properties, ...options.map(([value, words]) => make("option", { value }, words)));
      const input = make("input", { autocomplete: "off", ...properties });
      if (list) input.setAttribute("list", list);
      return input;
    });
    $("question").textContent = title;
    $("advice").textContent = advice;
    $("objection").textContent = "";
    $("fields").replaceChildren(...fields.map(({ label }, n) => make("label", {}, label, this.inputs[n])));
    $("asking").showModal();
    this.inputs[0].select();
  },

  // Enter goes on to the next field, and from the last it submits. Only Tab reaches a field set `aside`.
  async next() {
    const next = this.inputs[this.inputs.indexOf(document.activeElement) + 1];
    if (!next || next === this.inputs[0] || this.asides[this.inputs.indexOf(next)]) return this.submit();
    next.focus();
    next.select();
  },

  async submit() {
    try {
      const then = await this.accept(
        Object.fromEntries(this.inputs.map((each) => [each.name, each.value.trim()])),
      );
      $("asking").close();
      await then?.();
    } catch (error) {
      $("objection").textContent = error.message;
      if (!$("asking").open) throw error;
    }
  },
};

const NOT_SAT = { absent: "absent", unused: "unused paper" };

export const finder = {
  found: [],
  chosen: 0,

  // `actions` has `open(found)` and `add(id)`. With `queue`, an empty query lists the queue.
  open(exam, { after = "", queue = false }, actions) {
    Object.assign(this, { exam, after, queue, actions, found: [] });
    $("finding").textContent = queue
      ? "The queue. Or find a student:"
      : "Find a student by name, id or version";
    $("query").value = "";
    $("found").replaceChildren();
    if (!$("finder").open) $("finder").showModal();
    return this.search();
  },

  search() {
    const query = $("query").value.trim();
    const asked = this.queue && !query ? call("queue") : call("find", { query, after: this.after });
    this.searching = asked.then(
      ({ found }) => {
        const known = found.some((each) => each.id === query) || (!query && (found.length || this.queue));
        this.found = known ? found : [...found, { add: query }];
        $("found").replaceChildren(...this.found.map((each, n) => this.line(each, n)));
        if (!this.found.length) $("found").append(text("li", "aside", "Nothing is pending or in review."));
        this.choose(0);
      },
      (failure) => {
        this.found = [];
        $("found").replaceChildren(text("li", "doubt", `Nobody can be found: ${failure.message}.`));
      },
    );
    return this.searching;
  },

  line(each, n) {
    const line = make("li", { id: `found-${n}`, role: "option" });
    line.dataset.n = n;
    if ("add" in each) {
      line.append(each.add ? `Add a student who is not listed: ${each.add}` : "Add a student");
      return line;
    }
    const count = this.exam.problems.length;
    let standing = each.points === null ? (NOT_SAT[each.presence] ?? "not begun") : `${each.done} of ${count} problems`;
    if (each.done === count) standing = `✓ ${points(each.points)} / ${points(each.possible)}`;
    if ("entry" in each) standing = `${this.exam.problems[each.entry]}: ${each.waiting} waiting`;
    const paper = each.seated ? each.paper && `paper ${each.paper}` : "paper not known";
    line.append(
      text("bdi", "", names.of(each)),
      text("span", "aside", paper),
      text("span", "aside", standing),
    );
    return line;
  },

  choose(n) {
    this.chosen = Math.max(0, Math.min(n, this.found.length - 1));
    this.found.forEach((_, n) => $(`found-${n}`).setAttribute("aria-selected", n === this.chosen));
    $("query").setAttribute("aria-activedescendant", `found-${this.chosen}`);
    $(`found-${this.chosen}`)?.scrollIntoView({ block: "nearest" });
  },

  async pick() {
    await this.searching;
    const found = this.found[this.chosen];
    if (!found) return;
    $("finder").close();
    await ("add" in found ? this.actions.add(found.add) : this.actions.open(found));
  },
};
