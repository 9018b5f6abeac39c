// The start page: the markets on offer, and uploads.
import { ask, marketId, send, ServerError } from "../api.js";
import { button, byId, field, fill, make, note } from "../dom.js";
import { carryOver } from "../session.js";
import { attempt, showProblem, showStatus } from "../status.js";

const isUpload = (id = marketId()) => id.startsWith("upload-");

/** @param {Listing} market */
function actions({ id, name }) {
  /** @param {string} method @param {string} query */
  const change = (method, query) =>
    attempt("Changing the upload", () => send(method, `markets/${id}${query}`).then(showShelf));
  const rename = () => {
    const to = prompt("The upload's new name", name);
    if (to) change("PATCH", `?name=${encodeURIComponent(to)}`);
  };
  const remove = () => confirm(`Remove “${name}” with its scenarios for good?`) && change("DELETE", "");
  return make(
    "div",
    { className: "row" },
    button("Rename", rename, { className: "link", ariaLabel: `Rename ${name}` }),
    button("Remove", remove, { className: "link", ariaLabel: `Remove ${name}` }),
  );
}

/** @param {string} heading @param {Listing[]} markets */
function group(heading, markets) {
  const items = markets.map((market) =>
    make(
      "li",
      { className: "card" },
      make("a", { href: `#${market.id}` }, market.name),
      note(market.about),
      isUpload(market.id) && actions(market),
    ),
  );
  return markets.length === 0 ? [] : [make("h2", {}, heading), make("ul", {}, ...items)];
}

export async function showShelf() {
  /** @type {Shelf} */
  const { given, examples, uploads } = await ask("GET", "markets");
  fill(
    byId("shelf"),
    ...group("Your market", given ? [given] : []),
    ...group("Try an example", examples),
    ...group("Earlier uploads", uploads),
  );
}

/** Changes the files of the open market, or of a new one. The user's own files and the examples are first copied.
 * @param {(id: string) => Promise<unknown>} change @param {() => Promise<void>} reread */
export async function changeFiles(change, reread) {
  if (isUpload()) {
    await change(marketId()).finally(reread);
    return;
  }

  const original = marketId() === "start" ? "" : `?original=${encodeURIComponent(marketId())}`;
  /** @type {{ id: string }} */
  const { id } = await ask("POST", `markets${original}`);
  await change(id);
  carryOver(id);
  location.hash = id;
}

/** @param {Shelf} shelf @param {File[]} files @param {() => Promise<void>} reread */
export async function upload({ largestFile }, files, reread) {
  const tooLarge = files.find((file) => file.size > largestFile);
  if (tooLarge)
    throw new ServerError(
      `${tooLarge.name} is past the limit of ${largestFile / 2 ** 20} MB. Open it with cohilp serve FOLDER`,
      413,
    );

  await changeFiles(async (id) => {
    for (const file of files) {
      showStatus(`Copying ${file.name}`);
      await send("PUT", `markets/${id}/files?name=${encodeURIComponent(file.name)}`, file);
    }
  }, reread);
}

/** @param {Shelf} shelf @param {() => Promise<void>} reread */
export function startUploads(shelf, reread) {
  /** @param {FileList | null | undefined} list */
  const open = (list) => {
    const files = [...(list ?? [])];
    if (files.length > 0) attempt("Copying", () => upload(shelf, files, reread));
  };
  field("upload").onchange = () => {
    open(field("upload").files);
    field("upload").value = "";
  };
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    event.preventDefault();
    const hasFolder = [...(event.dataTransfer?.items ?? [])].some((item) => item.webkitGetAsEntry()?.isDirectory);
    if (hasFolder) showProblem("Drop the files themselves, or a zip of the folder");
    else open(event.dataTransfer?.files);
  });
}
