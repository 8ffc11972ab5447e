// Keys typed while the page waits for a verdict are held, and played once the focus has moved.

let waits = 0;
const held = [];
let interpret;
let failed;

// `interpreter(key)` returns the action that a key stands for, or nothing if it is ordinary typing.
export function listen(interpreter, onFailure) {
  interpret = interpreter;
  failed = onFailure;
  document.addEventListener("keydown", (event) => {
    const altGraph = event.getModifierState("AltGraph") || (event.ctrlKey && event.altKey);
    if (event.isComposing || event.metaKey || (event.ctrlKey && !altGraph)) return;
    const key = { key: event.key, code: event.code, alt: event.altKey && !altGraph, shift: event.shiftKey };
    if (waits && !/^F\d/.test(key.key)) {
      event.preventDefault();
      held.push(key);
      return;
    }
    const action = interpret(key);
    if (!action) return;
    event.preventDefault();
    perform(action);
  });
}

// Runs an action. If it returns a promise, keys are held until that settles.
export function perform(action) {
  const result = action();
  if (!(result instanceof Promise)) return;
  waits += 1;
  document.body.ariaBusy = "true";
  result.catch(failed).finally(() => {
    waits -= 1;
    while (!waits && held.length) play(held.shift());
    document.body.ariaBusy = String(waits > 0);
  });
}

function play(key) {
  const action = interpret(key);
  const input = document.activeElement;
  if (action) return perform(action);
  if (key.key === "Escape") return [...document.querySelectorAll("dialog[open]")].at(-1)?.close();
  if (!(input instanceof HTMLInputElement)) return;
  const { selectionStart: start, selectionEnd: end } = input;
  if (key.key === "Backspace") input.setRangeText("", start === end ? Math.max(start - 1, 0) : start, end);
  else if ([...key.key].length === 1) input.setRangeText(key.key, start, end, "end");
  else return;
  input.dispatchEvent(new Event("input", { bubbles: true }));
}
