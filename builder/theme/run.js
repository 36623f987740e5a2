// Stands in the page of a chapter that runs. It loads web/src/chapter.ts only when that is needed.

const ON_DISK =
  "To run or edit, this page needs a web server: browsers start no Python from the disk. " +
  "Use `make serve`, or `python -m http.server` in the site's folder.";

const form = /** @type {HTMLFormElement} */ (document.getElementById("run"));
/** @param {string} name */
const control = (name) => /** @type {HTMLInputElement} */ (form.elements.namedItem(name));
const [said] = form.querySelectorAll("output");
const [fieldset] = form.querySelectorAll("fieldset");

/** @type {Promise<import("../../web/src/chapter").Chapter> | undefined} */
let loading;

/** @param {(chapter: import("../../web/src/chapter").Chapter) => unknown} action */
function live(action) {
  form.classList.add("active");
  if (location.protocol === "file:") {
    said.value = ON_DISK;
    return;
  }
  if (!loading) said.value = "Loading…";
  const address = new URL(`${document.body.dataset.top}explorer/chapter.js`, location.href);
  loading ??= import(address.href).then((module) => module.open(form));
  loading.then(action, (error) => {
    said.value = `This chapter could not be loaded. Reload the page to try again. (${error})`;
  });
}

form.onsubmit = (event) => {
  event.preventDefault();
  live((chapter) => chapter.run());
};
/** @param {boolean} shown */
function showSettings(shown) {
  fieldset.hidden = !shown;
  control("settings").ariaExpanded = String(shown);
}
control("settings").onclick = () => showSettings(Boolean(fieldset.hidden));
form.addEventListener("invalid", () => showSettings(true), true);
control("dice")?.addEventListener("click", () => {
  control("seed").valueAsNumber = Math.floor(1e6 * Math.random());
  form.requestSubmit();
});

for (const listing of document.querySelectorAll("[data-cell]")) {
  const id = String(listing.getAttribute("data-cell"));
  const button = { className: "edit", type: "button", textContent: "Edit" };
  listing.append(Object.assign(document.createElement("button"), button));
  listing.addEventListener("click", (event) => {
    const [{ target }, caret, code] = [event, getSelection(), listing.querySelector("pre")];
    if (!(target instanceof Element) || !code) return;
    if (target.matches("button.edit")) return live((chapter) => chapter.edit(id));
    const isInCode = caret?.isCollapsed && code.contains(caret.anchorNode);
    if (!isInCode || target.closest("a[href]") || location.protocol === "file:") return;
    const before = caret.getRangeAt(0).cloneRange();
    before.setStart(code, 0);
    const offset = before.toString().length;
    live((chapter) => chapter.edit(id, offset));
  });
}

for (const place of document.querySelectorAll("[data-pick]")) {
  const picker = Object.assign(document.createElement("input"), { type: "file" });
  picker.onchange = () => form.requestSubmit();
  place.appendChild(document.createElement("label")).append("Check a proof file: ", picker);
}

// The reader has edited this chapter before.
if (Object.keys(localStorage).some((key) => key.startsWith(`vcss2-edit ${location.pathname} `))) {
  live(() => {});
}

export {};
