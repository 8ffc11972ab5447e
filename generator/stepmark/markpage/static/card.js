// One box on the confirming screen: its picture, and the reading that a person may type over.

import { make, text } from "./dom.js";

export class Card {
  constructor(box, letter) {
    Object.assign(this, { box, letter });
    this.picture = make("img", { src: box.src, alt: "The picture could not be shown" });
    this.picture.dataset.do = "page";
    this.input = make("input", { maxLength: 200, autocomplete: "off", spellcheck: false });
    this.input.ariaLabel = `Box ${letter}`;
    this.note = text("small", "");
    this.other = text("span", "other");
    const parts = [this.picture, this.note, text("kbd", "", letter), this.input, this.other];
    this.element = make("div", { className: "card" }, ...parts);
    this.loaded = this.picture.decode().then(
      () => true,
      () => false,
    );
    this.input.addEventListener("input", () => this.set(this.input.value));
    this.reset();
  }

  // Ink with no reading is never taken for a blank: it waits until it is typed.
  reset() {
    this.set(this.box.text, this.box.unread);
  }

  // A box that is left for `later` is not confirmed with the rest.
  set(value, later = false) {
    this.later = later;
    if (this.input.value !== value) this.input.value = value;
    const typed = value !== this.box.text || (this.box.unread && !later);
    const doubt = typed ? "" : this.box.doubt;
    this.other.textContent = this.box.other && !typed ? `or ${this.box.other}` : "";
    this.input.placeholder = later ? "type it" : "blank";
    this.note.textContent = later && !this.box.unread ? "left for later" : doubt;
    this.element.dataset.state = later ? "later" : typed ? "typed" : doubt ? "doubt" : "";
  }

  focus() {
    this.input.focus();
    this.input.select();
  }
}
