// The pile screen: a person places or discards the pages that wait, and says whose each unnamed script is.

import { call } from "./api.js";
import { $, make, text } from "./dom.js";
import { viewer } from "./viewer.js";

const HEADINGS = { waiting: "Waiting", decided: "Decided, latest first", aside: "Set aside" };
const about = ({ page, copy_id }) => (page ? { page } : { copy_id });
const same = (one, other) => one?.page === other?.page && one?.copy_id === other?.copy_id;

function figure({ id, src, caption }, small) {
  const picture = make("img", { src: small ? `${src}&small=1` : src, alt: caption, loading: "lazy" });
  const element = make("figure", {}, text("figcaption", "aside", caption), picture);
  Object.assign(element.dataset, { pile: "view", id });
  return element;
}

export const pile = {
  lines: [],
  card: null, // the page or the script that is shown
  chosen: 0,

  // Opens at a page or a copy, or else at the first that waits. `changed()` follows each decision.
  async open(changed, wanted) {
    this.changed = changed;
    $("pile").showModal();
    await this.load(wanted);
  },

  async load(wanted) {
    const lists = await call("pile");
    this.lists = lists;
    this.lines = [];
    const elements = Object.entries(HEADINGS).flatMap(([name, heading]) => [
      text("h3", "", `${heading} (${lists[name].length})`),
      ...lists[name].map((line) => {
        const element = make("div", { role: "option" }, text("bdi", "", line.title), text("span", "aside", line.where));
        Object.assign(element.dataset, { pile: "show", n: this.lines.push({ ...line, element }) - 1 });
        return element;
      }),
    ]);
    $("pile-list").replaceChildren(...elements);
    await this.show(wanted ?? lists.waiting[0]);
  },

  async show(wanted) {
    $("pile-query").value = "";
    $("pile-objection").textContent = "";
    this.card = wanted ? await call("card", about(wanted)) : null;
    const { card } = this;
    for (const line of this.lines) {
      line.element.ariaSelected = same(line, card);
      if (same(line, card)) line.element.scrollIntoView({ block: "nearest" });
    }
    $("pile-title").textContent = card?.title ?? "Nothing waits.";
    $("pile-where").textContent = card?.doubtful
      ? `${card.where}. Check that these pages are one person's; open one, and press m, to move it.`
      : (card?.where ?? "");
    $("pile-choosing").hidden = !card;
    $("pile-asking").textContent = card?.page
      ? "Choose its place, or find a script by name or id. Add p3 for page 3."
      : "Find the student by name or id. For a new one, type the id and then the name.";
    $("pile-name").replaceChildren(...(card?.name ? [make("img", { src: card.name, alt: "The name box" })] : []));
    $("pile-pictures").className = card?.page ? "large" : "";
    $("pile-pictures").replaceChildren(...(card?.pictures ?? []).map((each) => figure(each, !card.page)));
    this.offer(card?.choices ?? []);
    $("pile-query").focus();
  },

  offer(choices) {
    this.choices = choices;
    const elements = choices.map(({ label, aside }, n) => {
      const element = make("li", { role: "option" }, text("bdi", "", label), text("span", "aside", aside));
      Object.assign(element.dataset, { pile: "take", n });
      return element;
    });
    $("pile-choices").replaceChildren(...elements);
    // One Enter must not discard a batch, nor make a new student of a misspelt name: an id has a digit in it.
    const [first] = choices;
    this.choose(first?.place === "discard all" || (first?.new && !/\d/.test(first.student)) ? -1 : 0);
  },

  choose(n) {
    this.chosen = Math.min(n, this.choices.length - 1);
    [...$("pile-choices").children].forEach((each, n) => (each.ariaSelected = n === this.chosen));
    $("pile-choices").children[this.chosen]?.scrollIntoView({ block: "nearest" });
  },

  search() {
    const { card } = this;
    this.searching = call("card", { ...about(card), query: $("pile-query").value }).then(
      ({ choices }) => card === this.card && this.offer(choices),
      (failure) => ($("pile-objection").textContent = failure.message),
    );
  },

  // Sends a decision about a page or a script, and then shows `next`, or the first that waits.
  async decide(subject, decision, next) {
    try {
      const { notice } = await call(subject.page ? "place" : "whose", {
        ...about(subject),
        was: subject.was,
        ...decision,
      });
      const place = this.lists.waiting.findIndex((line) => same(line, subject));
      await this.load(next);
      if (!next && place > 0 && this.lists.waiting[place]) await this.show(this.lists.waiting[place]);
      $("pile-objection").textContent = notice ?? "";
      await this.changed();
    } catch (failure) {
      $("pile-objection").textContent = failure.message;
    }
  },

  async take(n) {
    await this.searching;
    const choice = this.choices[n ?? this.chosen];
    if (!choice) return;
    const { place, student, name, instead } = choice;
    await this.decide(this.card, place ? { to: place } : { student, instead, ...(choice.new && { name }) });
  },

  // Undoes the decision about what is shown, or else the latest of all.
  undo() {
    const subject = this.card?.decided ? this.card : this.lists.decided[0];
    return subject && this.decide(subject, subject.page ? { to: "undo" } : {}, subject);
  },

  step(by) {
    const line = this.lines[this.lines.findIndex((each) => same(each, this.card)) + by];
    return line && this.show(line);
  },

  act(name, { n, id } = {}) {
    const { card } = this;
    const move = (page) => this.show({ page });
    const choose = async (by) => (await this.searching, this.choose(Math.max(this.chosen + by, 0)));
    return {
      show: () => this.show(this.lines[n]),
      take: () => this.take(n),
      down: () => choose(1),
      up: () => choose(-1),
      next: () => this.step(1),
      back: () => this.step(-1),
      discard: () => card && this.decide(card, card.page ? { to: "discard" } : { discard: true }),
      undo: () => this.undo(),
      view: () => card && viewer.open(card.pictures, { at: id, named: true, actions: { move } }),
      close: () => $("pile").close(),
    }[name]();
  },

  key({ key, code, alt }) {
    const plain = { Enter: "take", ArrowDown: "down", ArrowUp: "up", PageDown: "next", PageUp: "back", F2: "view" };
    const name = alt ? { KeyX: "discard", KeyZ: "undo", KeyS: "close" }[code] : plain[key];
    return name && (() => this.act(name));
  },
};
