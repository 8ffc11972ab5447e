// Entries that the server has not acknowledged. They are kept in the browser, and so outlast the tab.

import { call } from "./api.js";

const fieldOf = ({ student, task, item, kind }) => JSON.stringify([student, task, item, kind]);
// Trying again cannot help a conflict or a refusal.
const final = (letter) => [400, 409, 413, 422].includes(letter.failure?.status);

export class Outbox {
  letters = []; // each has an `edit`, its student and row `about`, and a `failure` once it has failed
  #prefix;
  #changed;
  #stored;
  #running = Promise.resolve();

  // `stored(edit, field)` hears of each acknowledgement, and `changed()` of any change in the letters.
  constructor(store, stored, changed) {
    this.#prefix = `stepmark-${store}-`;
    this.#stored = stored;
    this.#changed = changed;
    for (const key of Object.keys(localStorage).sort()) {
      if (key.startsWith(this.#prefix)) this.letters.push({ ...JSON.parse(localStorage.getItem(key)), key });
    }
  }

  get failed() {
    return this.letters.filter((letter) => letter.failure);
  }

  unsent(field) {
    return this.letters.findLast((letter) => fieldOf(letter.edit) === fieldOf(field));
  }

  put(edit, about) {
    const earlier = this.unsent(edit);
    const letter = { edit, about, key: `${this.#prefix}${Date.now()}-${crypto.randomUUID()}` };
    this.letters.push(letter);
    this.#keep(letter);
    if (earlier) this.discard(earlier);
    return this.flush();
  }

  // Sends a letter again, over whatever it was in conflict with.
  insist(letter) {
    letter.edit.base = letter.failure.body.theirs?.version ?? letter.edit.base;
    letter.failure = null;
    return this.flush();
  }

  discard(letter) {
    this.letters = this.letters.filter((each) => each !== letter);
    localStorage.removeItem(letter.key);
    this.#changed();
  }

  flush() {
    this.#changed();
    this.#running = this.#running.then(async () => {
      for (const letter of [...this.letters]) {
        if (this.letters.includes(letter) && !final(letter)) await this.#send(letter);
      }
    });
    return this.#running;
  }

  #keep({ key, edit, about }) {
    try {
      localStorage.setItem(key, JSON.stringify({ edit, about }));
    } catch {
      // With the browser's store full, the letter is still sent, and closing the page still warns.
    }
  }

  async #send(letter) {
    let field;
    try {
      field = await call("save", letter.edit);
    } catch (failure) {
      letter.failure = failure;
      this.#changed();
      return;
    }
    const later = this.unsent(letter.edit);
    if (later && later !== letter) {
      later.edit.base = field.version;
      this.#keep(later);
    }
    this.#stored(letter.edit, field);
    this.discard(letter);
  }
}
