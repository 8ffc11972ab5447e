// The top of the page: whose script this is, how far the class has come, and anything that is not saved.

import { $, make, names, points, text } from "./dom.js";

const FIELDS = {
  answer: "answer to",
  award: "points for",
  comment: "comment on",
  override: "override of",
  ruling: "reply to the query on",
  own: "reply to the query on",
};

function button(label, action, data = {}) {
  const element = make("button", {}, ...[label].flat());
  Object.assign(element.dataset, { do: action, ...data });
  return element;
}

export function showScript(student, state) {
  $("who").replaceChildren(text("bdi", "", student ? names.of(student) : "Find a student"));
  $("names").ariaPressed = names.hidden;
  $("paper").hidden = !student;
  $("to-page").hidden = !state?.scanned;
  $("paper").textContent = student?.seated
    ? student.paper
      ? `paper ${student.paper}`
      : "own paper"
    : "which paper?";
  const tabs = (state?.tabs ?? []).map((tab) => {
    const element = button(`${tab.number}${tab.done ? " ✓" : tab.begun ? " •" : ""}`, "tab", {
      entry: tab.entry,
    });
    element.ariaPressed = tab.entry === state.entry;
    return element;
  });
  swap($("tabs"), tabs);
  const marked = student && student.points !== null;
  $("total").textContent = marked ? `Script: ${points(student.points)} / ${points(student.possible)}` : "";
}

// Leaves elements alone unless they differ, lest a click or a screen reader be interrupted.
function swap(parent, children) {
  if (parent.innerHTML !== children.map((child) => child.outerHTML).join(""))
    parent.replaceChildren(...children);
}

export function showProgress(progress, way, entry) {
  for (const each of document.querySelectorAll("header nav:not(#tabs) button"))
    each.ariaPressed = each.dataset.do === way;
  document.body.dataset.way = way;
  if (!progress) return;
  $("to-pile").hidden = $("to-confirm").hidden = !("pile" in progress);
  $("unsorted").textContent = progress.pile || "";
  const { students, scripts, problems, waiting, uncounted } = progress;
  const one = way === "problem" && entry !== undefined;
  const counting = uncounted ? `, counting ${uncounted} more` : "";
  $("progress").textContent = one
    ? `This problem: ${problems[entry]} of ${students} done${counting}`
    : `${scripts} of ${students} scripts done${counting}`;
  $("meter").max = Math.max(students * (one ? 1 : problems.length), 1);
  $("meter").value = one ? problems[entry] : problems.reduce((sum, each) => sum + each, 0);
  $("waiting").textContent = waiting;
}

function worded(value) {
  if (!value) return "nothing";
  if (value.met)
    return value.met.length ? `criteria ${value.met.map((n) => n + 1).join(", ")}` : "no criteria";
  const said = value.text ? `“${value.text}”` : "";
  return "points" in value ? `${points(value.points)} points ${said}`.trim() : said || "nothing";
}

function trouble({ edit, about, failure }, n) {
  const what = `${FIELDS[edit.kind]} ${about.row} for ${names.of(about.student)}`;
  const { theirs, at } = failure.body;
  const when = at ? ` at ${new Date(at).toLocaleTimeString()}` : "";
  const why = theirs && !failure.body.rescanned
    ? `It was changed elsewhere${when}, to ${worded(theirs.value)}.`
    : `Reason: ${failure.message}.`;
  const keyed = (key, label) => (n ? [label] : [text("kbd", "", key), ` ${label}`]);
  return make(
    "p",
    {},
    text("span", "grow", `Not saved: the ${what}. Yours is ${worded(edit.value)}. ${why}`),
    button(keyed("Alt+U", theirs ? "Use yours" : "Try again"), "insist", { n }),
    button(keyed("Alt+K", theirs ? "Keep theirs" : "Discard yours"), "yield", { n }),
  );
}

// `problem` is what is wrong with the server, if anything.
export function showTroubles(outbox, problem) {
  const { failed, letters } = outbox;
  const general = problem && !failed.some((letter) => letter.failure.message === problem);
  swap($("troubles"), [
    ...failed.map(trouble),
    ...(general ? [text("p", "", `Cannot go on: ${problem}.`)] : []),
  ]);
  $("saved").textContent = failed.length
    ? `${failed.length} not saved`
    : letters.length
      ? "Saving…"
      : "All saved";
  $("saved").className = failed.length ? "bad" : "";
}
