// Joins the page together: where the marker is, and what each key and button does.

import { call } from "./api.js";
import { finder, form } from "./dialogs.js";
import { $, make, names, text } from "./dom.js";
import { askComment, askOverride, askPoints, askSeat } from "./forms.js";
import { showProgress, showScript, showTroubles } from "./header.js";
import { listen, perform } from "./keyboard.js";
import { Outbox } from "./outbox.js";
import { pile } from "./pile.js";
import { Sheet } from "./sheet.js";
import { viewer } from "./viewer.js";

const WATCH_MS = 3000;
const SIGNS = {
  "@": "find",
  "#": "comment",
  "!": "override",
  "?": "help",
  "&": "page",
  F2: "page",
  PageDown: "next",
  PageUp: "back",
};
const WITH_ALT = {
  KeyW: "way",
  KeyI: "item",
  KeyS: "pile",
  KeyC: "confirm",
  KeyQ: "queue",
  KeyN: "names",
  KeyP: "paper",
  KeyV: "givens",
  KeyX: "rest",
  KeyU: "insist",
  KeyK: "yield",
  ArrowDown: "later",
  ArrowUp: "earlier",
};

let exam, outbox, opened, sheet, entry, progress, problem;
let way = "script";

function show() {
  showScript(sheet?.state.student ?? opened?.student, sheet?.state);
  showProgress(progress, way, entry);
  showTroubles(outbox, problem || sheet?.problem);
  const place = opened ? { student: opened.student.id, entry: entry ?? "" } : {};
  const hash = `#${new URLSearchParams({ way, ...place })}`;
  if (location.hash !== hash) history.replaceState(null, "", hash);
}

async function count() {
  progress = await call("progress");
  show();
}

function leave(message) {
  sheet = null;
  delete document.body.dataset.row;
  for (const id of ["key", "statement"]) $(id).replaceChildren();
  $("sheet").replaceChildren(text("p", "empty", message));
}

async function open(student, wanted, item = sheet?.current?.name) {
  await sheet?.commit();
  opened = await call("open", { student, entry: wanted ?? null });
  entry = opened.state?.entry ?? wanted;
  leave(
    opened.fault
      ? `This script cannot be marked: ${opened.fault}`
      : "Press Alt+P to say which paper was sat.",
  );
  if (opened.content) {
    sheet = new Sheet(opened, outbox, show);
    if (way === "item") sheet.goTo(item);
    else sheet.advance(null, way === "queue");
  } else if (!opened.fault) {
    await actions.paper();
  }
  show();
}

// Goes to the same item of another script; with `waiting`, to the next one that needs the marker.
async function across(by, waiting) {
  await sheet?.commit();
  const here = sheet?.current && { student: opened.student.id, task: sheet.content.task, item: sheet.current.name };
  const place = await call("across", { ...here, by, waiting });
  if (place.student) return open(place.student, place.entry, place.item);
  if (waiting) return actions.queue();
}

async function step(by) {
  if (way === "item") return across(by, false);
  await sheet?.commit();
  const place = await call("step", { way, student: opened?.student.id ?? "", entry: entry ?? 0, by });
  await (place.student ? open(place.student, place.entry) : actions.find());
}

// A problem stays open from one student to the next only when working across the class.
const openFound = (student, at) => open(student, at ?? (["problem", "item"].includes(way) ? entry : undefined));

function setWay(next) {
  way = next;
  show();
  sheet?.refocus();
}

function sideways(by) {
  const tabs = sheet?.state.tabs ?? [];
  const tab = tabs[tabs.findIndex((each) => each.entry === entry) + by];
  return tab && open(opened.student.id, tab.entry);
}

// Runs a form that is about the current row, if the row can take that kind of entry.
const about = (kind, ask) => () => {
  if (sheet?.current?.mark.fields[kind]) ask(sheet, sheet.current);
};

const actions = {
  script: () => setWay("script"),
  problem: () => setWay("problem"),
  way: () => setWay(way === "script" ? "problem" : "script"),
  item() {
    setWay(way === "item" ? "script" : "item");
    if (way === "item" && !sheet?.current) return across(1, true);
  },
  async pile(wanted) {
    await sheet?.commit();
    if (progress && !("pile" in progress)) return;
    $("finder").close();
    await pile.open(count, wanted?.do ? undefined : wanted);
  },
  async confirm() {
    await sheet?.commit();
    await outbox.flush();
    if (!progress || "pile" in progress) location.assign("confirm");
  },
  page() {
    const { scanned } = sheet?.state ?? {};
    if (!scanned) return;
    const part = sheet.rows.filter((row) => row.part === sheet.current?.part);
    const box = [sheet.current, ...part, ...sheet.rows].find((row) => row?.mark.scan?.page)?.mark.scan;
    const offers = { move: (page) => actions.pile({ page }), whose: () => actions.pile(scanned) };
    viewer.open(scanned.pages, { at: box?.page, box, size: exam.size, actions: offers });
  },
  queue() {
    setWay("queue");
    return actions.find();
  },
  async find() {
    await sheet?.commit();
    await finder.open(
      exam,
      { after: opened?.student.id, queue: way === "queue" },
      {
        open: (found) => openFound(found.id, found.entry),
        add: (id) => askSeat(exam, { id, name: "", paper: "" }, null, openFound),
      },
    );
  },
  async paper() {
    if (!opened) return;
    // The sittings may have changed since the script was opened, in this tab or in another.
    await sheet?.commit();
    const { student, seat } = await call("open", { student: opened.student.id });
    askSeat(exam, student, seat, (id) => open(id, entry));
  },
  names() {
    names.toggle();
    sheet?.paint();
    show();
    sheet?.refocus();
  },
  next: () => (opened || way === "queue" ? step(1) : actions.find()),
  back: () => (opened ? step(-1) : undefined),
  // A pile is seldom in the roster's order, so the end of a script asks whose is next.
  finish: () => (way === "script" && sheet.state.tabs.at(-1).entry === entry ? actions.find() : step(1)),
  later: () => sideways(1),
  earlier: () => sideways(-1),
  tab: (data) => open(opened.student.id, Number(data.entry)),
  comment: about("comment", askComment),
  override: about("override", askOverride),
  givens: () => sheet?.offerGivens(),
  async resume() {
    await sheet.commitTyped();
    sheet.resume();
  },
  clear() {
    const row = sheet.rowAt(document.activeElement);
    row.dirty = false;
    return sheet.enter(row, "answer", null);
  },
  async rest() {
    await sheet?.rest();
    sheet?.end.focus();
  },
  async insist({ n = 0 } = {}) {
    if (outbox.failed[n]) await outbox.insist(outbox.failed[n]);
    await sheet?.refresh();
  },
  yield({ n = 0 } = {}) {
    const letter = outbox.failed[n];
    if (!letter) return;
    if (letter.failure.body.theirs) sheet?.settle(letter.edit, letter.failure.body.theirs);
    outbox.discard(letter);
    return sheet?.refresh();
  },
  help: () => $("help").showModal(),
  close: () => document.querySelector("dialog[open]").close(),
};

function tick(row, n) {
  const met = row.met(sheet.valueOf(row, "award"));
  sheet.enter(
    row,
    "award",
    row.award(met.includes(n) ? met.filter((each) => each !== n) : [...met, n].sort((a, b) => a - b)),
  );
}

// Ticks a step of a query. Ticks wait for Enter, but a choice of one step is a whole answer.
function pickStep(query, name) {
  return query.takesOneStep ? sheet.rule(query, `in ${name}`) : query.tick(name);
}

function replyKey(query, key) {
  const reply = { y: "yes", n: "no" }[key.toLowerCase()];
  return reply && !query.takesOneStep ? () => sheet.rule(query, reply) : null;
}

function queryKey(query, key) {
  const { steps, reply } = query.asked;
  const atCursor = steps[query.cursor];
  if (/^[1-9]$/.test(key) && key <= steps.length) return () => pickStep(query, steps[key - 1]);
  const forget = () => {
    query.draft = null;
    query.paint();
  };
  const withdraw = () => (reply ? sheet.rule(query, null) : forget());
  const keys = {
    arrowleft: steps.length && (() => query.moveCursor(-1)),
    arrowright: steps.length && (() => query.moveCursor(1)),
    " ": atCursor && (() => pickStep(query, atCursor)),
    v: () => sheet.typeValue(query.row, atCursor),
    backspace: withdraw,
    delete: withdraw,
    escape: forget,
  };
  return keys[key.toLowerCase()] || replyKey(query, key);
}

function queryClicked(query, target) {
  const { rule, step, query: wanted, name } = target.closest("button, [data-step]")?.dataset ?? {};
  query.focus();
  if (rule) return sheet.rule(query, rule);
  if (step) return pickStep(query, step);
  if (wanted === "save" && query.draft) return sheet.rule(query, query.draftReply);
  if (wanted === "withdraw") return sheet.rule(query, null);
  if (wanted === "value") return sheet.typeValue(query.row, name);
}

// Enter, in a row or in its query.
async function goOn(row, query) {
  if (query?.draft) await sheet.rule(query, query.draftReply);
  if (!query && row.looksBlank) await sheet.enter(row, "answer", { text: "" });
  await sheet.commitTyped();
  await outbox.flush();
  await sheet.refresh();
  if (!query && sheet.isDetour(row)) return sheet.resume();
  if (query) query.passed = query.open ? query.asked.evidence : "";
  else Object.assign(row, { passed: row.mark.verdict, seenEmpty: !row.input?.value });
  await sheet.recordSeenEmpty();
  if (way === "item") return across(1, true);
  // An answer may have made the query go, and then the marker goes on from its row.
  sheet.advance(query?.asked ? query : row, way === "queue");
}

// What is typed or ticked may make a query come or go, so it is entered before the next stop is chosen.
function move(by) {
  const go = () => sheet.move(by, way === "item");
  const unsaved = sheet.rows.some((row) => row.dirty || row.queries.some((query) => query.draft));
  return unsaved ? sheet.commit().then(go) : go();
}

function judgingKey(row, key) {
  const award = (value) => () => void sheet.enter(row, "award", value);
  if (/^[1-9]$/.test(key) && key <= row.ticks.length) return () => tick(row, key - 1);
  return {
    0: award(row.award([])),
    a: award(row.award(row.ticks.map((_, n) => n))),
    backspace: award(null),
    delete: award(null),
    p: () => askPoints(sheet, row),
    f: row.input && (() => (row.input.focus(), row.input.select())),
  }[key.toLowerCase()];
}

function rowKey({ key, shift }) {
  const focused = document.activeElement;
  const row = sheet.rowAt(focused);
  const query = sheet.queryAt(focused);
  if (key === "ArrowDown" || key === "ArrowUp") return () => move(key === "ArrowUp" ? -1 : 1);
  if (way === "item" && key === "Tab") return () => move(shift ? -1 : 1);
  if (!row) return key === "Enter" && focused === sheet.end ? actions.finish : null;
  if (key === "Tab" && !(shift && row === sheet.rows[0] && !query)) return () => move(shift ? -1 : 1);
  if (key === "Enter") return () => goOn(row, query);
  if (query) return queryKey(query, key);
  if (focused !== row.input) return judgingKey(row, key);
  // In a box that takes words or letters, y and n begin the answer.
  const reply = row.query && !row.dirty && !row.spec.hint && replyKey(row.query, key);
  if (reply) return reply;
  if (key === "Escape" && row.spec.given && !row.dirty) return actions.resume;
  if (key !== "Escape") return null;
  return () => {
    row.dirty = false;
    sheet.paint();
    row.focus();
    sheet.refresh();
  };
}

function interpret(pressed) {
  const { key, code, alt } = pressed;
  if ($("viewer").open) return viewer.key(pressed);
  if ($("pile").open) return pile.key(pressed);
  if ($("finder").open) {
    if (alt && ["KeyS", "KeyC", "KeyQ"].includes(code)) return () => actions[WITH_ALT[code]]();
    const choose = (by) => () => finder.searching.then(() => finder.choose(finder.chosen + by));
    return { Enter: () => finder.pick(), ArrowDown: choose(1), ArrowUp: choose(-1) }[key];
  }
  if ($("asking").open)
    return key === "Enter" && document.activeElement.matches("input") ? () => form.next() : null;
  if ($("help").open) return null;
  // Some keyboards make the signs with Alt.
  const name = SIGNS[key] ?? (alt ? WITH_ALT[code] : null);
  if (name) return () => actions[name]();
  return sheet && !alt ? rowKey(pressed) : null;
}

function clicked({ target }) {
  const button = target.closest("[data-do]");
  const option = target.closest("#found [data-n]");
  const row = sheet?.rowAt(target);
  const [inPile, inViewer] = ["pile", "view"].map((name) => target.closest(`[data-${name}]`)?.dataset);
  if (inPile) return pile.act(inPile.pile, inPile);
  if (inViewer) return viewer.act(inViewer.view);
  if (row && button) row.focus();
  if (button) return actions[button.dataset.do](button.dataset);
  if (option) {
    finder.choose(Number(option.dataset.n));
    return finder.pick();
  }
  const query = sheet?.queryAt(target);
  if (query) return queryClicked(query, target);
  if (row && target !== row.input) row.focus();
  if (row && target.closest(".criterion")) tick(row, Number(target.closest(".criterion").dataset.n));
}

// Keeps trying what is unsent, and shows other markers' work.
async function watch() {
  try {
    if (outbox.letters.length) await outbox.flush();
    await count();
    problem = "";
    if (!progress.uncounted) await sheet?.refresh();
    if (sheet?.outdated && !$("asking").open) await open(opened.student.id, entry);
  } catch (failure) {
    problem = failure.message;
  }
  show();
  setTimeout(watch, progress?.uncounted && !problem ? 30 : WATCH_MS);
}

function failed(failure) {
  problem = failure.message;
  show();
}

function attend() {
  document.addEventListener("click", (event) => perform(() => clicked(event)));
  $("asking").addEventListener("submit", (event) => {
    event.preventDefault();
    perform(() => form.submit());
  });
  $("query").addEventListener("input", () => finder.search());
  $("pile-query").addEventListener("input", () => pile.search());
  $("pile").addEventListener("close", () => sheet?.refresh());
  $("sheet").addEventListener("input", ({ target }) => {
    Object.assign(sheet.rowAt(target), { dirty: true, passed: "", seenEmpty: false });
    sheet.refresh();
  });
  $("sheet").addEventListener("focusin", ({ target }) => {
    if (target.dataset.do !== "resume") sheet?.select(sheet.rowAt(target) ?? null);
  });
  $("sheet").addEventListener("focusout", () => sheet?.commitTyped());
  addEventListener("beforeunload", (event) => {
    sheet?.commit();
    if (outbox.letters.length) event.preventDefault();
  });
}

function stored(edit, field) {
  sheet?.settle(edit, field);
  count().catch(failed);
}

async function start() {
  exam = await call("exam");
  document.title = `Marking: ${exam.title}`;
  $("exam").textContent = exam.title;
  $("papers").append(...exam.papers.map((value) => make("option", { value })));
  outbox = new Outbox(exam.store, stored, () => {
    sheet?.paint();
    show();
  });
  attend();
  const place = new URLSearchParams(location.hash.slice(1));
  if (["problem", "queue"].includes(place.get("way"))) way = place.get("way");
  leave("Press @ to find a student, Alt+Q for the queue, or ? for all the keys.");
  await outbox.flush();
  watch();
  if (!place.has("student")) return (await call("progress")).pile ? actions.pile() : actions.find();
  await open(place.get("student"), place.get("entry") ? Number(place.get("entry")) : undefined).catch(
    actions.find,
  );
}

listen(interpret, (failure) =>
  outbox ? failed(failure) : $("troubles").append(text("p", "", failure.message)),
);
perform(start);
