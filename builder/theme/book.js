// The page's chrome: the menu, the theme, and the marks that say where the reader is.

// Read by MathJax, which loads next. Its menu would fetch files that the site does not carry.
window.MathJax = {
  tex: { inlineMath: [["$", "$"]], packages: { "[-]": ["noerrors", "noundefined"] } },
  chtml: { matchFontHeight: false },
  options: { enableMenu: false },
};

const [menu, theme, sidebar] = ["menu", "theme", "sidebar"].map(
  (id) => /** @type {HTMLElement} */ (document.getElementById(id)),
);
menu.onclick = () => {
  menu.ariaExpanded = String(sidebar.classList.toggle("open"));
};

const root = document.documentElement;
theme.ariaPressed = String(root.dataset.theme === "dark");
theme.onclick = () => {
  localStorage.theme = root.dataset.theme = root.dataset.theme === "dark" ? "light" : "dark";
  theme.ariaPressed = String(root.dataset.theme === "dark");
};

// Paper is light, whatever the screen is.
let onScreen = root.dataset.theme;
/** @param {boolean} printing */
function forPaper(printing) {
  if (printing && !root.dataset.printing) onScreen = root.dataset.theme;
  if (printing || root.dataset.printing) root.dataset.theme = printing ? "light" : onScreen;
  root.dataset.printing = printing ? "true" : "";
}
addEventListener("beforeprint", () => forPaper(true));
addEventListener("afterprint", () => forPaper(false));
matchMedia("print").onchange = ({ matches }) => forPaper(matches);

// Where the page's contents have no column of their own, they are folded.
const roomy = matchMedia("(width > 82rem)");
const sections = document.querySelector("#sections details");
const foldSections = () => sections?.toggleAttribute("open", roomy.matches);
roomy.onchange = foldSections;
sections?.addEventListener(
  "click",
  ({ target }) => target instanceof HTMLAnchorElement && foldSections(),
);
foldSections();

// Mark the section that is being read, among the page's contents.
const entries = [...document.querySelectorAll("#sections a")];
function markSection() {
  const passed = [...document.querySelectorAll("article :is(h2, h3):not(.entry h3)")].filter(
    (heading) => heading.getBoundingClientRect().top < innerHeight / 3,
  );
  for (const [i, entry] of entries.entries()) {
    entry.classList.toggle("here", i === passed.length - 1);
  }
}
addEventListener("scroll", markSection, { passive: true });

// Bring this chapter's entry into view, without scrolling the page.
const current = /** @type {HTMLElement} */ (sidebar.querySelector("[aria-current]"));
sidebar.scrollTop = current.offsetTop - 0.7 * sidebar.clientHeight;
