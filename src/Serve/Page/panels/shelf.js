// The start page: the markets on offer, and uploads.
import { ask, send, ServerError } from "../api.js";
import { byId, field, fill, make, note } from "../dom.js";
import { attempt, showProblem, showStatus } from "../status.js";

/** @param {string} heading @param {Listing[]} markets */
function group(heading, markets) {
  const items = markets.map(({ id, name, about }) =>
    make("li", { className: "card" }, make("a", { href: `#${id}` }, name), note(about)),
  );
  return markets.length === 0 ? [] : [make("h2", {}, heading), make("ul", {}, ...items)];
}

/** @param {Shelf} shelf */
export function showShelf({ given, examples, uploads }) {
  fill(
    byId("shelf"),
    ...group("Your market", given ? [given] : []),
    ...group("Try an example", examples),
    ...group("Earlier uploads", uploads),
  );
}

/** Gives the market's id. @param {Shelf} shelf @param {File[]} files @param {string | null} id An earlier upload to add them to. */
export async function upload({ largestUpload }, files, id) {
  const tooLarge = files.find((file) => file.size > largestUpload);
  if (tooLarge)
    throw new ServerError(
      `${tooLarge.name} is past the limit of ${largestUpload / 2 ** 20} MB. Open it with cohilp serve FOLDER`,
      413,
    );

  /** @type {{ id: string }} */
  const market = id ? { id } : await ask("POST", "markets");
  for (const file of files) {
    showStatus(`Copying ${file.name}`);
    await send("PUT", `markets/${market.id}/files?name=${encodeURIComponent(file.name)}`, file);
  }
  return market.id;
}

/** @param {Shelf} shelf */
export function startUploads(shelf) {
  /** @param {FileList | null | undefined} list */
  const open = (list) => {
    const files = [...(list ?? [])];
    if (files.length > 0) attempt("Copying", async () => (location.hash = await upload(shelf, files, null)));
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
