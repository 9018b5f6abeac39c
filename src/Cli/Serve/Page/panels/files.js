// What was read, and the settings that say which file and column is which.
import { ask, ofMarket, send } from "../api.js";
import { button, byId, fill, make, note } from "../dom.js";
import { sentence } from "../format.js";
import { state, watch } from "../state.js";
import { attempt } from "../status.js";
import { changeFiles, upload } from "./shelf.js";

/** The reading that the panel was last made for. @type {Reading | null} */
let shown = null;

/** @param {Question} question @param {string} own The value that was set on this page. @param {number} n */
function setting({ key, value, note: hint, choices }, own, n) {
  const input = make("input", { name: key, defaultValue: own, placeholder: value ?? "", autocomplete: "off" });
  input.setAttribute("list", `choices-${n}`);
  const list = make("datalist", { id: `choices-${n}` }, ...choices.map((choice) => new Option(choice, choice)));
  return make(
    "div",
    {},
    make("label", { className: "setting" }, key, input, hint !== "" && make("span", { className: "note" }, hint)),
    list,
  );
}

/** @param {Record<string, string>} changes @param {() => Promise<void>} reread */
const set = (changes, reread) =>
  attempt("Reading the market", () => send("PATCH", ofMarket("/settings"), changes).then(reread));

/** @param {Doubt} question @param {() => Promise<void>} reread */
const doubt = ({ doubt: text, remedies }, reread) =>
  make(
    "div",
    { className: "problem" },
    text,
    make(
      "div",
      { className: "row" },
      ...remedies.map(({ when, key, value }) =>
        button(sentence(when), () => set({ [key]: value }, reread), { title: `${key} = ${value}` }),
      ),
    ),
  );

/** The settings that an error advises come before all others. @param {string | null} error @param {Question[]} questions */
function blocking(error, questions) {
  const keys = new Set(
    [...(error ?? "").matchAll(/(?:--set '?|the setting )([A-Za-z][\w.]*\w)/g)].map(([, key]) => key),
  );
  return [...keys].map((key) => ({
    value: null,
    note: "",
    choices: [],
    ...questions.find((question) => question.key === key),
    key,
    isOptional: false,
  }));
}

const readAgain = () =>
  make("div", { className: "row" }, make("button", { className: "main" }, "Read the files again"));

/** @param {Reading} reading @param {Question[]} asked @param {() => Promise<void>} reread */
function settingsForm({ settings, error }, asked, reread) {
  const first = blocking(error, asked);
  const questions = [...first, ...asked.filter(({ key }) => !first.some((other) => other.key === key))];
  const unasked = Object.keys(settings).filter((key) => !questions.some((question) => question.key === key));
  const all = [...questions, ...unasked.map((key) => ({ key, value: null, note: "", isOptional: true, choices: [] }))];
  const rows = all.map((question, n) => setting(question, settings[question.key] ?? "", n));
  const open = rows.filter((_, n) => n < first.length || (!all[n].isOptional && !(all[n].key in settings)));
  const [otherKey, otherValue] = [make("input", { placeholder: "grid.step" }), make("input", { placeholder: "2" })];
  /** @param {SubmitEvent} event */
  const onsubmit = (event) => {
    event.preventDefault();
    const changed = rows
      .flatMap((row) => [...row.querySelectorAll("input")])
      .filter((input) => input.value !== input.defaultValue);
    const other = otherKey.value.trim() === "" ? [] : [[otherKey.value, otherValue.value]];
    set(Object.fromEntries([...changed.map((input) => [input.name, input.value]), ...other]), reread);
  };
  return make(
    "form",
    { onsubmit },
    open.length > 0 && make("h2", {}, "Left for you to decide"),
    ...open,
    open.length > 0 && readAgain(),
    make("h2", {}, "Which is which"),
    note(
      "Grey values are what is read now. Your own files are never changed. Where a message advises --set KEY=VALUE, give that here.",
    ),
    ...rows.filter((row) => !open.includes(row)),
    make(
      "div",
      { className: "fields" },
      make("label", {}, "Another setting", otherKey),
      make("label", {}, "Its value", otherValue),
    ),
    readAgain(),
  );
}

/** @param {string} name @param {() => Promise<void>} reread */
function fileRow(name, reread) {
  /** @param {string} method @param {string} more */
  const change = (method, more) =>
    attempt("Changing the files", () =>
      changeFiles((id) => send(method, `markets/${id}/files?name=${encodeURIComponent(name)}${more}`), reread),
    );
  const rename = () => {
    const to = prompt("The file's new name", name);
    if (to && to !== name) change("PATCH", `&to=${encodeURIComponent(to)}`);
  };
  return make(
    "li",
    {},
    name,
    button("Rename", rename, { className: "link", ariaLabel: `Rename ${name}` }),
    button("Remove", () => confirm(`Remove ${name} from this market?`) && change("DELETE", ""), {
      className: "link",
      ariaLabel: `Remove ${name}`,
    }),
  );
}

/** @param {Shelf} shelf @param {Reading} reading @param {() => Promise<void>} reread */
function files(shelf, reading, reread) {
  const input = make("input", { type: "file", multiple: true });
  input.onchange = () => attempt("Copying", () => upload(shelf, [...(input.files ?? [])], reread));
  return [
    make("h2", {}, "The market's files"),
    make("ul", { className: "steps" }, ...reading.files.map((name) => fileRow(name, reread))),
    make("p", {}, make("label", {}, "Add or replace files: ", input)),
    note("A change here is made to Cohilp's own copy of the market, which takes your scenarios along."),
  ];
}

/** @param {Shelf} shelf @param {() => Promise<void>} reread */
async function render(shelf, reread) {
  const { reading } = state;
  if (!reading) return;
  const faults = [
    ...reading.questions.map((question) => doubt(question, reread)),
    reading.error !== null && make("p", { className: "problem", role: "alert" }, sentence(reading.error)),
  ];
  const account = [
    reading.summary.length > 0 && make("h2", {}, "What was read"),
    make("ul", {}, ...reading.summary.map((line) => make("li", {}, line))),
    ...reading.warnings.map((warning) => make("p", { className: "warning" }, warning)),
    ...files(shelf, reading, reread),
  ];
  const form = make("div");

  // What blocks the market comes first, with the field that mends it.
  fill(byId("files"), ...faults, ...(reading.market ? [...account, form] : [form, ...account]));
  form.append(settingsForm(reading, await ask("GET", ofMarket("/questions")), reread));
}

/** @param {Shelf} shelf @param {() => Promise<void>} reread */
export function startFiles(shelf, reread) {
  watch(["reading", "panel"], () => {
    if (state.panel !== "files" || shown === state.reading) return;
    shown = state.reading;
    attempt("Looking at the columns", () => render(shelf, reread));
  });
}
