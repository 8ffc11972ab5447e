// What each small form asks, and what it enters.

import { call } from "./api.js";
import { form } from "./dialogs.js";
import { names, points } from "./dom.js";

const MAX_TEXT = 2000;

function pointsFrom(typed, most) {
  const number = /^(\d+[.,]?\d*|[.,]\d+)$/.test(typed) ? Number(typed.replace(",", ".")) : NaN;
  // The row's worth, rounded as it is shown, means all of it.
  if (!(number < most + 0.005)) throw new Error(`Give a number of points from 0 to ${points(most)}.`);
  return number;
}

function pointsField(row, value) {
  const label = `Points, out of ${points(row.mark.worth)}`;
  return {
    label,
    name: "points",
    inputMode: "decimal",
    value: value?.points === undefined ? "" : points(value.points),
  };
}

export function askComment(sheet, row) {
  const value = sheet.valueOf(row, "comment")?.text ?? "";
  form.open({
    title: `Comment on ${row.name}`,
    fields: [{ label: "For the student's feedback sheet", name: "text", value, maxLength: MAX_TEXT }],
    accept: ({ text }) => void sheet.enter(row, "comment", text ? { text } : null),
  });
}

export function askPoints(sheet, row) {
  form.open({
    title: `Points for ${row.name}`,
    fields: [pointsField(row, sheet.valueOf(row, "award"))],
    accept: (typed) =>
      void sheet.enter(row, "award", { points: pointsFrom(typed.points, row.mark.worth) }),
  });
}

export function askOverride(sheet, row) {
  const value = sheet.valueOf(row, "override");
  form.open({
    title: `Override ${row.name}`,
    fields: [
      pointsField(row, value),
      {
        label: "Reason, which the student will see",
        name: "text",
        value: value?.text ?? "",
        maxLength: MAX_TEXT,
      },
    ],
    advice: value ? "Clear the points to withdraw the override." : "",
    accept(typed) {
      if (value && !typed.points) return void sheet.enter(row, "override", null);
      const given = pointsFrom(typed.points, row.mark.worth);
      if (!typed.text) throw new Error("An override needs a reason.");
      sheet.enter(row, "override", { points: given, text: typed.text });
    },
  });
}

const PRESENCES = { sat: "sat", absent: "absent", unused: "unused", expected: "no answers yet" };

// A list of what can be said of one of a student's sittings.
function sittingField({ paper, version, presence, said, dispute }, n) {
  const options = [
    ["", `Leave as it is: ${dispute || PRESENCES[presence]}`],
    ["sat", "They sat it"],
    ["absent", "They were absent"],
    ["unused", "Nobody wrote on it"],
    ...(said ? [["unsaid", "Take back what was said of it"]] : []),
    ...(n > 0 ? [["first", "It was their first sitting"]] : []),
    ["remove", "Remove it, with what was typed for it"],
  ];
  return { label: `Sitting on paper ${paper}${version && version !== paper ? `, version ${version}` : ""}`, name: `sitting ${paper}`, options, aside: true };
}

// Asks which paper a student sat. With no `seat` they are new, and one added on this page can be corrected.
export function askSeat(exam, student, seat, seated) {
  const person = [{ label: "Student id", name: "id", value: student.id, maxLength: 200 }];
  if (!seat || !names.hidden)
    person.push({ label: "Name", name: "name", value: student.name, maxLength: 200 });
  const some = exam.papers.slice(0, 8).join(", ") + (exam.papers.length > 8 ? ", …" : "");
  const label = some ? `Paper: ${some}` : "The id printed on the paper";
  const paper = { label, name: "paper", value: student.paper, list: "papers", maxLength: 200 };
  const again = { label: "Or add a re-sit, on the paper", name: "resit", list: "papers", maxLength: 200 };
  const resit = student.seated && student.points !== null && exam.papers.length ? [{ ...again, aside: true }] : [];
  form.open({
    title: seat ? `Which paper did ${names.of(student)} sit?` : "Who sat which paper?",
    fields: seat ? [paper, ...(seat.own ? person : []), ...resit, ...seat.sittings.map(sittingField)] : [...person, paper],
    advice: student.seated ? "Typed and filed answers are marked against the paper named. A scan of another paper goes back to the pile." : "",
    async accept(typed) {
      const known = seat ? { was: student.id, base: seat.version } : {};
      const sittings = {};
      for (const { paper } of seat?.sittings ?? []) {
        if (typed[`sitting ${paper}`]) sittings[paper] = typed[`sitting ${paper}`];
        delete typed[`sitting ${paper}`];
      }
      const done = await call("seat", {
        id: student.id,
        name: student.name.slice(0, 200),
        ...known,
        ...typed,
        sittings,
      });
      return () => (done.student ? seated(done.student) : location.replace(location.pathname));
    },
  });
}
