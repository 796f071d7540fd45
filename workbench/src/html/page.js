// Search and filters. An entry shows if it has every word and a ticked mark of each filter.

/**
 * @param {string} selector
 * @param {ParentNode} within
 * @returns {HTMLElement[]}
 */
const all = (selector, within = document) =>
  [...within.querySelectorAll(selector)].filter((element) => element instanceof HTMLElement);

const [controls, count, nothing] = all("search, #count, #nothing");
const search = /** @type {HTMLInputElement} */ (document.getElementById("search"));
const folds = [...document.querySelectorAll("details")].filter((fold) => fold.closest(".tree"));
const entries = all("[data-marks]").map((element) => {
  const row = element.parentElement;
  const words = [row?.dataset.keywords, row?.firstElementChild?.textContent, element.textContent];
  return { element, text: words.join(" ").toLowerCase(), marks: element.dataset.marks?.split(" ") };
});

function update() {
  const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
  const filters = all("fieldset")
    .map((filter) => all(":checked", filter).map((box) => box.getAttribute("value")))
    .filter((ticked) => ticked.length > 0);
  const isNarrowed = words.length + filters.length > 0;
  for (const item of all(".tree li")) item.hidden = isNarrowed;
  let shown = 0;
  for (const { element, text, marks } of entries) {
    const matches =
      words.every((word) => text.includes(word)) &&
      filters.every((ticked) => marks?.some((mark) => ticked.includes(mark)));
    element.hidden = !matches;
    shown += Number(matches);
    for (let above = element.parentElement; above && matches; above = above.parentElement) {
      above.hidden = false;
      if (isNarrowed && above instanceof HTMLDetailsElement) above.open = true;
    }
  }
  count.textContent = isNarrowed ? `${shown} of ${entries.length}` : "";
  nothing.hidden = shown > 0 || !isNarrowed;
}

for (const button of all("button", controls)) {
  button.addEventListener("click", () => {
    for (const fold of folds) fold.open = button.id === "expand";
  });
}
controls.addEventListener("input", update);
controls.hidden = false;
update();
