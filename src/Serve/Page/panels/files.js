// What was read, and the settings that say which file and column is which.
import { ask, marketId, ofMarket, send } from "../api.js";
import { byId, fill, make, note } from "../dom.js";
import { sentence } from "../format.js";
import { state, watch } from "../state.js";
import { attempt } from "../status.js";
import { upload } from "./shelf.js";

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

const readAgain = () =>
  make("div", { className: "row" }, make("button", { className: "main" }, "Read the files again"));

/** @param {Reading} reading @param {Question[]} questions @param {() => Promise<void>} reread */
function settingsForm({ settings }, questions, reread) {
  const unasked = Object.keys(settings).filter((key) => !questions.some((question) => question.key === key));
  const all = [...questions, ...unasked.map((key) => ({ key, value: null, note: "", isOptional: true, choices: [] }))];
  const rows = all.map((question, n) => setting(question, settings[question.key] ?? "", n));
  const open = rows.filter((_, n) => !all[n].isOptional && !(all[n].key in settings));
  const [otherKey, otherValue] = [make("input", { placeholder: "grid.step" }), make("input", { placeholder: "2" })];
  const submit = async () => {
    const changed = rows
      .flatMap((row) => [...row.querySelectorAll("input")])
      .filter((input) => input.value !== input.defaultValue);
    const other = otherKey.value.trim() === "" ? [] : [[otherKey.value, otherValue.value]];
    await send(
      "PATCH",
      ofMarket("/settings"),
      Object.fromEntries([...changed.map((input) => [input.name, input.value]), ...other]),
    );
    await reread();
  };
  /** @param {SubmitEvent} event */
  const onsubmit = (event) => {
    event.preventDefault();
    attempt("Reading the market", submit);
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

/** @param {Shelf} shelf @param {() => Promise<void>} reread */
function moreFiles(shelf, reread) {
  const input = make("input", { type: "file", multiple: true });
  input.onchange = () => attempt("Copying", () => upload(shelf, [...(input.files ?? [])], marketId()).then(reread));
  return make("p", {}, make("label", {}, "Add or replace files: ", input));
}

/** @param {Shelf} shelf @param {() => Promise<void>} reread */
async function render(shelf, reread) {
  const { reading } = state;
  if (!reading) return;
  const account = [
    reading.error !== null && make("p", { className: "problem", role: "alert" }, sentence(reading.error)),
    ...reading.warnings.map((warning) => make("p", { className: "warning" }, warning)),
    reading.summary.length > 0 && make("h2", {}, "What was read"),
    make("ul", {}, ...reading.summary.map((line) => make("li", {}, line))),
    marketId().startsWith("upload-") && moreFiles(shelf, reread),
  ];
  fill(byId("files"), ...account);
  const questions = await ask("GET", ofMarket("/questions"));
  if (reading === state.reading) byId("files").append(settingsForm(reading, questions, reread));
}

/** @param {Shelf} shelf @param {() => Promise<void>} reread */
export function startFiles(shelf, reread) {
  watch(["reading", "panel"], () => {
    if (state.panel !== "files" || shown === state.reading) return;
    shown = state.reading;
    attempt("Looking at the columns", () => render(shelf, reread));
  });
}
