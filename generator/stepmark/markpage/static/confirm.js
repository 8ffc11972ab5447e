// The confirming screen: one item across the class, a screenful at a time.

import { call } from "./api.js";
import { Card } from "./card.js";
import { $, make, markup, text } from "./dom.js";

const LETTERS = "abcdefghijklmnopqrstuvwx";
const CARD = { width: 290, height: 104, columns: 4 }; // the least pixels at which a point can be seen
const GLANCE_MS = 250; // a key that comes sooner after the pictures was meant for the screen before

const passed = [];
const earlier = [];
let shown, last;
let cards = [];
let busy = false;
let seenFrom = Infinity;

const current = () => cards.find((card) => card.input === document.activeElement);
const complain = (message) => $("troubles").replaceChildren(...(message ? [text("p", "", message)] : []));

function layOut(count) {
  const { clientWidth, clientHeight } = $("cards");
  const columns = Math.max(Math.min(Math.floor(clientWidth / CARD.width), CARD.columns), 1);
  const fit = Math.max(Math.min(Math.floor(clientHeight / CARD.height), LETTERS.length / columns), 1);
  $("cards").style.setProperty("--columns", columns);
  $("cards").style.setProperty("--rows", Math.max(fit, Math.ceil(count / columns)));
  return columns * fit;
}

function finished() {
  const left = passed.length ? `\n${passed.length} left for later wait in the marking page's queue.` : "";
  const unowned = shown.unowned ? `\n${shown.unowned} more scripts will appear once they have a student.` : "";
  return text("p", "empty", `No number waits to be confirmed.${left}${unowned}\nEnter goes back to marking.`);
}

function showHeader() {
  const option = ({ task, item, title, waiting }) =>
    make("option", {
      textContent: `${title}: ${item} (${waiting})`,
      selected: task === shown.task && item === shown.item,
      disabled: !waiting,
    });
  $("items").replaceChildren(...shown.items.map(option));
  $("asked").replaceChildren(markup("span", "", shown.symbol), shown.unit && " in ", markup("span", "", shown.unit));
  const waiting = shown.items.reduce((sum, each) => sum + each.waiting, 0);
  const audit = shown.audit ? `; ${shown.audit} on this screen ${shown.audit > 1 ? "are" : "is"} an audit` : "";
  $("counts").textContent = `${waiting} to confirm${audit}`;
}

async function open({ task = "", item = "", again = [] } = {}) {
  shown = await call("screen", { task, item, again, passed, size: layOut(0) });
  seenFrom = Infinity;
  last = null;
  cards = shown.boxes.map((box, n) => new Card(box, LETTERS[n]));
  $("cards").replaceChildren(...(cards.length ? cards.map((card) => card.element) : [finished()]));
  layOut(cards.length);
  showHeader();
  document.activeElement.blur();
  cards.find((card) => card.box.unread)?.focus();
  const loaded = await Promise.all(cards.map((card) => card.loaded));
  cards.forEach((card, n) => loaded[n] || card.set(card.input.value, true));
  seenFrom = performance.now() + GLANCE_MS;
  // The server keeps what it cuts out. One at a time, so that this screen's requests never queue behind them.
  (async (ahead) => {
    for (const src of ahead.soon) if (ahead === shown) await fetch(src).then((picture) => picture.blob());
  })(shown).catch(() => {});
}

const actions = {
  async confirm() {
    if (!shown) return open();
    if (performance.now() < seenFrom) return;
    if (!cards.length) return actions.leave();
    const { task, item } = shown;
    const boxes = cards
      .filter((card) => !card.later)
      .map(({ box, input }) => ({ student: box.student, base: box.base, text: input.value }));
    const { stale } = await call("confirm", { task, item, boxes });
    passed.push(...cards.filter((card) => card.later).map((card) => [card.box.student, task, item]));
    earlier.push({ task, item, again: cards.map((card) => card.box.student) });
    await open({ task, item });
    if (stale.length) complain(`Changed elsewhere meanwhile, and left as they now are: ${item} of ${stale.join(", ")}.`);
  },
  back: () => earlier.length && open(earlier.pop()),
  skip() {
    const at = shown.items.findIndex(({ task, item }) => task === shown.task && item === shown.item);
    return open(shown.items[(at + 1) % shown.items.length]);
  },
  page(card = current() ?? last) {
    if (!card) return;
    $("leaf").src = `${card.box.page}&hide=1`;
    $("whole").showModal();
  },
  leave: () => location.assign("./#way=queue"),
};

async function perform(action) {
  if (busy) return;
  busy = true;
  document.body.ariaBusy = "true";
  complain("");
  try {
    await action();
  } catch (failure) {
    complain(`Cannot go on: ${failure.message}. What is typed here is kept; try again.`);
  }
  busy = false;
  document.body.ariaBusy = "false";
}

// After a correction, on to any box that still has to be typed; otherwise Enter is next for the screenful.
function onward(card) {
  card.input.blur();
  cards.slice(cards.indexOf(card) + 1).find((each) => each.box.unread && each.later)?.focus();
}

function cardKey(card, { key }) {
  const whole = card.input.selectionStart === 0 && card.input.selectionEnd === card.input.value.length;
  return {
    Enter: () => (card.input.value && card.set(card.input.value), onward(card)),
    Escape: () => (card.reset(), card.input.blur()),
    "?": () => (card.set(card.box.text, true), onward(card)),
    " ": whole && card.box.other && (() => (card.set(card.box.other), onward(card))),
    Delete: whole && (() => (card.set(""), onward(card))),
  }[key];
}

function interpret(event) {
  const { key, code, altKey, shiftKey } = event;
  if ($("whole").open) return key === "F2" && (() => $("whole").close());
  if (altKey && code === "KeyC") return actions.leave;
  const card = current();
  const columns = Number($("cards").style.getPropertyValue("--columns"));
  const by = { Tab: shiftKey ? -1 : 1, ArrowDown: columns, ArrowUp: -columns }[key];
  if (document.activeElement === $("items")) return null;
  if (by && cards.length) {
    const to = card ? cards[cards.indexOf(card) + by] : cards.at(by < 0 ? -1 : 0);
    return to ? () => to.focus() : key !== "Tab" && (() => card.input.blur());
  }
  const name = { F2: "page", PageUp: "back", PageDown: "skip" }[key];
  if (name) return () => perform(actions[name]);
  if (card) return cardKey(card, event);
  if (key === "Enter" && !document.activeElement.matches("button"))
    return () => event.repeat || perform(actions.confirm);
  const chosen = cards.find(({ letter }) => letter === key.toLowerCase());
  return chosen && (() => chosen.focus());
}

document.addEventListener("keydown", (event) => {
  if (event.isComposing || event.metaKey || (event.ctrlKey && !event.altKey)) return;
  const action = interpret(event);
  if (!action) return;
  event.preventDefault();
  action();
});
document.addEventListener("click", ({ target }) => {
  if (target.closest("#whole")) return $("whole").close();
  const card = cards.find((each) => each.element.contains(target));
  const name = target.closest("[data-do]")?.dataset.do;
  if (card && target !== card.input) card.focus();
  if (!card) target.closest("button")?.blur();
  if (name) perform(() => actions[name](card));
});
$("cards").addEventListener("focusin", () => (last = current()));
$("items").addEventListener("change", () => perform(() => open(shown.items[$("items").selectedIndex])));
addEventListener("resize", () => layOut(cards.length));
addEventListener("beforeunload", (event) => {
  if (cards.some((card) => card.element.dataset.state === "typed")) event.preventDefault();
});
perform(open);
