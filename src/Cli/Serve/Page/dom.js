// Builds the page from elements and text nodes. No text is ever parsed as HTML, so names stay text.

/** @typedef {Node | string | null | false} Child */
/** @typedef {Record<string, string | boolean | ((event: SubmitEvent) => unknown)>} Properties */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Properties} properties
 * @param {Child[]} children
 */
export function make(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  Object.assign(element, properties);
  element.append(...children.filter((child) => child !== null && child !== false));
  return element;
}

/** @param {string} id */
export function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`The page has no element ${id}.`);
  return element;
}

/** An input, a list or a button. @param {string} id */
export const field = (id) => /** @type {HTMLInputElement} */ (byId(id));

/** Replaces an element's content, and keeps the keyboard's place in it. @param {HTMLElement} parent @param {Child[]} children */
export function fill(parent, ...children) {
  const controls = () => /** @type {HTMLElement[]} */ ([...parent.querySelectorAll("button, input, select")]);
  const focused = controls().findIndex((control) => control === document.activeElement);
  parent.replaceChildren(...children.filter((child) => child !== null && child !== false));
  if (focused >= 0) (controls()[focused] ?? parent.closest("[tabindex]"))?.focus();
}

/** @param {string} text @param {() => unknown} onclick @param {Properties} more */
export const button = (text, onclick, more = {}) => make("button", { type: "button", onclick, ...more }, text);

/** @param {string} text */
export const note = (text) => make("p", { className: "note" }, text);

/** The first cell of each row is its heading. @param {Child[] | null} header @param {Child[][]} rows */
export function table(header, rows) {
  const head = header && make("thead", {}, make("tr", {}, ...header.map((cell) => make("th", { scope: "col" }, cell))));
  const body = rows.map(([name, ...cells]) =>
    make("tr", {}, make("th", { scope: "row" }, name), ...cells.map((cell) => make("td", {}, cell))),
  );
  return make("table", {}, head, make("tbody", {}, ...body));
}
