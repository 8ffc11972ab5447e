// Making elements. Text is always set as text; `markup` is for the server's rendering of the exam alone.

export const $ = (id) => document.getElementById(id);

export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.filter(Boolean));
  return element;
}

export const text = (tag, className, textContent = "") => make(tag, { className, textContent });
export const markup = (tag, className, innerHTML) => make(tag, { className, innerHTML });
export const points = (number) => String(Math.round(number * 100) / 100);

export const names = {
  hidden: localStorage.getItem("stepmark-names") === "hidden",
  toggle() {
    this.hidden = !this.hidden;
    localStorage.setItem("stepmark-names", this.hidden ? "hidden" : "shown");
  },
  // A roster of names alone makes each name an id.
  of({ id, name }) {
    if (this.hidden) return id === name ? "(name hidden)" : id;
    return name && name !== id ? `${name} · ${id}` : id;
  },
};
