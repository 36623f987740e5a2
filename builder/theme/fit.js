// On a narrow screen: make pictures and formulas fit, and say so wherever something still scrolls.

const LEAST_TEXT = 9; // pixels, for text in a picture
const LEAST_FORMULA = 0.72; // of its size

/** @param {string} selector @param {ParentNode} within */
const all = (selector, within = document) =>
  /** @type {HTMLElement[]} */ ([...within.querySelectorAll(selector)]);

/** A drawing that must shrink first loses its empty margins. @param {SVGSVGElement} drawing */
function trim(drawing) {
  const { width, height } = drawing.viewBox.baseVal;
  const room = drawing.getBoundingClientRect().width;
  if (!room || room > 0.95 * width) return;
  const box = drawing.getBBox();
  const wide = Math.max(box.width + 12, room);
  drawing.setAttribute("viewBox", `${box.x + (box.width - wide) / 2} 0 ${wide} ${height}`);
  drawing.setAttribute("width", String(wide));
}

/** The least size at which this picture's words are on the screen. @param {Element} picture */
function smallestText(picture) {
  const shown = picture.getBoundingClientRect().width;
  if (!shown) return Number.POSITIVE_INFINITY;
  if (picture instanceof HTMLImageElement) {
    return (
      (12 * shown) / Number(picture.getAttribute("width") ?? Math.min(picture.naturalWidth, 800))
    );
  }
  return (13 * shown) / /** @type {SVGSVGElement} */ (picture).viewBox.baseVal.width;
}

/** Offers a picture at its full size, if it is too small to read. @param {HTMLElement} output */
function offerLarger(output) {
  const small = all("svg[viewBox], img", output).some((x) => smallestText(x) < LEAST_TEXT);
  if (!small || output.querySelector(".larger")) return;
  const button = Object.assign(document.createElement("button"), { className: "larger" });
  const say = (/** @type {boolean} */ large) => {
    button.textContent = large ? "It now scrolls sideways. Fit it again" : "Show it larger";
  };
  button.onclick = () => say(output.classList.toggle("large"));
  say(false);
  output.append(button);
}

/** @param {HTMLElement} formula */
function shrink(formula) {
  const room = /** @type {HTMLElement} */ (formula.closest("p, li, td, article")).clientWidth;
  const needed = formula.querySelector("mjx-math")?.getBoundingClientRect().width ?? 0;
  if (!room || needed <= room || formula.classList.contains("wide")) return;
  formula.classList.add("wide");
  formula.style.fontSize = `${Math.max(LEAST_FORMULA, (0.98 * room) / needed)}em`;
}

/** What scrolls sideways says so, and is within reach of the keyboard. */
function announceScrollers() {
  for (const hint of all(".scrolls")) hint.remove();
  for (const box of all("pre, .table, .output > div:not(:has(svg)), mjx-container.wide")) {
    if (box.scrollWidth <= box.clientWidth + 1) continue;
    box.tabIndex = 0;
    const hint = {
      className: "scrolls",
      textContent: "This scrolls sideways →",
      ariaHidden: "true",
    };
    box.before(Object.assign(document.createElement("span"), hint));
  }
}

function fit() {
  for (const tile of all(".vcss2-tile > svg")) {
    // A stepper's frames must keep one scale.
    if (tile instanceof SVGSVGElement && !tile.closest(".vcss2-stepper, .vcss2-plane")) trim(tile);
  }
  all("article .output:not(.entry .output), article p:has(> img)").forEach(offerLarger);
  all("article mjx-container").forEach(shrink);
  announceScrollers();
}

addEventListener("load", async () => {
  await window.MathJax.startup?.promise;
  await document.fonts.ready;
  fit();
  document.addEventListener("toggle", fit, true);
  addEventListener("resize", fit);
  document.documentElement.dataset.fitted = "true";
});
