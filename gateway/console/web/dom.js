// Builds elements. A string among the children is always a text node.

/** @typedef {Node | string | false | undefined} Child */

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {string | Partial<HTMLElementTagNameMap[K]>} [properties] a string is the class
 * @param {Child[]} children
 */
export function el(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  if (typeof properties !== "string") Object.assign(element, properties);
  else if (properties) element.className = properties;
  element.append(...children.filter((child) => child !== false && child !== undefined));
  return element;
}

/**
 * Leaves unchanged text alone, so that a selection in it lasts.
 * @param {Element} element
 * @param {string} text
 */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/**
 * @param {string} label
 * @param {() => void} run
 * @param {string} [className]
 */
export function button(label, run, className = "") {
  return el("button", { type: "button", className, onclick: run }, label);
}

/**
 * @param {string} title
 * @param {Child} body
 * @param {Child[]} tools
 */
export function panel(title, body, ...tools) {
  return el("section", { className: "panel", ariaLabel: title }, el("header", "", el("h2", "", title), ...tools), el("p", "problem"), body);
}

/**
 * Gives a part of a row or column its share of the room.
 * @template {HTMLElement} E
 * @param {number} share
 * @param {E} element
 */
export function sized(share, element) {
  element.style.flexGrow = String(share);
  return element;
}

/**
 * @param {string} label
 * @param {HTMLElement} input
 */
export function labelled(label, input) {
  return el("label", "", el("span", "", label), input);
}

/**
 * @param {string} name
 * @param {Partial<HTMLInputElement>} [properties]
 */
export function textInput(name, properties) {
  return el("input", { name, autocomplete: "off", spellcheck: false, ...properties });
}

/** @typedef {readonly (readonly [value: string, label: string])[]} Choices */

/**
 * @param {string} name
 * @param {Choices} choices
 */
export function select(name, choices) {
  const element = el("select", { name });
  offer(element, choices);
  return element;
}

/**
 * Changes a select's choices, and keeps the chosen one if it is among them.
 * @param {HTMLSelectElement} element
 * @param {Choices} choices
 */
export function offer(element, choices) {
  if (element.length === choices.length && choices.every(([value], i) => element.options[i].value === value)) return;
  const chosen = element.value;
  element.replaceChildren(...choices.map(([value, label]) => el("option", { value, selected: value === chosen }, label)));
}

/** A row of named figures, of which those with no value are left out. */
export function figures() {
  const element = el("dl", "figures");
  /** @type {Map<string, HTMLElement>} */
  const values = new Map();
  /** @param {[name: string, value: string | undefined, tone?: string][]} list the same names each time */
  function show(list) {
    for (const [name, text, tone = ""] of list) {
      const value = values.get(name) ?? el("dd");
      if (!values.has(name)) element.append(el("div", "", el("dt", "", name), value));
      values.set(name, value);
      setText(value, text ?? "");
      value.className = tone;
    }
  }
  return { element, show };
}
