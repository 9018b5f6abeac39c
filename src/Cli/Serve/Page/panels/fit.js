// The fit of the market to a file of sales or visits.
import { ofMarket, send } from "../api.js";
import { button, byId, field, fill, make, note, table } from "../dom.js";
import { sentence } from "../format.js";
import { state, watch } from "../state.js";
import { attempt } from "../status.js";

const MOST_ROWS = 50;

/** @param {Fit["tables"][number]} shown */
const titled = ({ title, header, rows }) => [
  make("h2", {}, title),
  make("div", { className: "wide", tabIndex: "0" }, table(header, rows.slice(0, MOST_ROWS))),
  rows.length > MOST_ROWS && note(`And ${rows.length - MOST_ROWS} more, which are predicted better.`),
];

/** @param {Fit} fit @param {() => unknown} drop */
const resultOf = ({ file, isUsed, sentences, doubts, tables }, drop) => [
  make(
    "p",
    { className: isUsed ? "proved" : "problem" },
    isUsed ? `The map shows the market as fitted to ${file}. ` : `The market is not fitted to ${file}. `,
    button("Drop that file.", drop, { className: "link" }),
  ),
  ...sentences.map((text) => make("p", {}, text)),
  ...doubts.map((text) => make("p", { className: "warning" }, sentence(text))),
  ...tables.flatMap(titled),
];

/** @param {() => Promise<void>} reread */
export function startFit(reread) {
  /** @param {string} method @param {File} [file] */
  const change = (method, file) =>
    attempt("Fitting the market", async () => {
      await send(method, ofMarket(`/observed?name=${encodeURIComponent(file?.name ?? "")}`), file);
      await reread();
    });

  byId("observed").onchange = () => {
    const [file] = field("observed").files ?? [];
    field("observed").value = "";
    if (file) change("PUT", file);
  };
  watch(["reading"], () => {
    const fit = state.reading?.fit;
    fill(byId("fit-result"), ...(fit ? resultOf(fit, () => change("DELETE")) : []));
  });
}
