// Asks before an act, and says how it went.

import { Problem } from "./api.js";
import { button, el, labelled, select, setText, textInput } from "./dom.js";
import { sentence } from "./format.js";

const toastMs = 6000;
const mostToasts = 4;

/** @param {string} text */
export function toast(text) {
  const shelf = document.getElementById("toasts");
  const note = el("p", "", text);
  if (shelf?.childElementCount === mostToasts) shelf.firstElementChild?.remove();
  shelf?.append(note);
  setTimeout(() => note.remove(), toastMs);
}

/**
 * Makes a form send once at a time, and show a refusal in the given line.
 * @param {HTMLFormElement} form
 * @param {HTMLElement} line
 * @param {() => Promise<void>} send
 */
export function onSubmit(form, line, send) {
  form.onsubmit = async (event) => {
    event.preventDefault();
    if (form.ariaBusy) return;
    form.ariaBusy = "true";
    setText(line, "");
    try {
      await send();
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      setText(line, sentence(error.message));
    } finally {
      form.ariaBusy = null;
    }
  };
}

/**
 * Shows a modal dialog until it is closed.
 * @param {string} title
 * @param {HTMLElement} body
 */
export function modal(title, body) {
  const dialog = el("dialog", { ariaLabel: title, onclose: () => dialog.remove() }, el("h2", "", title), body);
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

/** @typedef {{name: string, label: string, value?: string, hint?: string, optional?: boolean, choices?: import("./dom.js").Choices}} Field */

/**
 * @typedef {object} Question
 * @property {string} title
 * @property {string} [text] what will follow
 * @property {Field[]} [fields]
 * @property {string} verb
 * @property {boolean} [grave] a stray Enter must not do it
 * @property {(values: Record<string, string>) => Promise<string>} run gets the fields that were filled in, and returns what was done
 */

/**
 * A refusal leaves the dialog open, with what was typed.
 * @param {Question} question
 */
export function ask({ title, text, fields = [], verb, grave = false, run }) {
  if (document.querySelector("dialog[open]")) return;
  const inputs = fields.map(({ name, value = "", hint = "", optional, choices }) =>
    choices ? select(name, choices) : textInput(name, { value, placeholder: hint, required: !optional }));
  const problem = el("p", { className: "problem", role: "alert" });
  const back = button("Back", () => dialog.close());
  const confirm = el("button", grave ? "grave" : "primary", verb);
  const form = el("form", "", text && el("p", "", text), ...inputs.map((input, i) => labelled(fields[i].label, input)), problem, el("footer", "", back, confirm));
  const dialog = modal(title, form);
  const first = inputs[0] ?? (grave ? back : confirm);
  first.focus();
  if (first instanceof HTMLInputElement) first.select();
  onSubmit(form, problem, async () => {
    try {
      toast(await run(Object.fromEntries(inputs.map(({ name, value }) => [name, value.trim()]).filter(([, value]) => value))));
    } catch (error) {
      if (!dialog.open && error instanceof Problem) toast(`${title} ${sentence(error.message)}`);
      throw error;
    }
    dialog.close();
  });
}
