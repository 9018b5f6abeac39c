// The scenario's steps, each of which can be dropped or pointed at another name.
import { button, byId, fill, make, note } from "../dom.js";
import { sentence } from "../format.js";
import { drop, step } from "../session.js";
import { state, watch } from "../state.js";

/** A name or a level that has changed in the files has changed for every step.
 * @param {"name" | "level"} part @param {string} old @param {string[]} choices @param {string} id */
function repoint(part, old, choices, id) {
  const input = make("input", { required: true, autocomplete: "off" });
  input.setAttribute("list", id);

  // A market may have thousands of names, so they are listed only when they are wanted.
  const list = make("datalist", { id });
  input.onfocus = () => list.replaceChildren(...choices.map((choice) => new Option(choice, choice)));
  /** @param {SubmitEvent} event */
  const onsubmit = (event) => {
    event.preventDefault();
    step(({ steps }) => ({ steps: steps.map((one) => (one[part] === old ? { ...one, [part]: input.value } : one)) }));
  };
  return make(
    "form",
    { className: "row", onsubmit },
    make("label", {}, `In place of “${old}”, use `, input),
    list,
    make("button", {}, "Point at it"),
  );
}

/** @param {Market} market @param {Step} own @param {Outcome["steps"][number]} played @param {number} n */
function remedies(market, { kind, name, level }, { key }, n) {
  const ids = (kind === "removeRival" ? market.rivals : market.sites).map(({ id }) => id);
  const isLost = key === null || (kind === "addRival" && !ids.includes(name ?? ""));
  return [
    !!name && isLost && repoint("name", name, ids, `names-${n}`),
    !!level && !market.levels.includes(level) && repoint("level", level, market.levels, `levels-${n}`),
  ];
}

function render() {
  const { outcome, scenario } = state;
  const market = state.reading?.market;
  if (!market || !outcome || state.panel !== "steps") return;

  const items = outcome.steps.map((played, n) => {
    const own = scenario.steps[n];
    return make(
      "li",
      {},
      played.text,
      !!own.bySolver && make("span", { className: "note" }, " (the solver's)"),
      button("Drop", () => drop((other) => other === own), { className: "link", ariaLabel: `Drop: ${played.text}` }),
      played.fault !== null &&
        make(
          "div",
          { className: "warning" },
          `It is left out. ${sentence(played.fault)}`,
          ...remedies(market, own, played, n),
        ),
    );
  });
  fill(
    byId("steps"),
    items.length > 0
      ? make("ol", { className: "steps" }, ...items)
      : note("There is no step yet, so the map shows today."),
    note("A solve keeps your own steps, and chooses anew in place of the solver's."),
  );
}

export const startSteps = () => watch(["outcome", "panel"], render);
