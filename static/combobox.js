// Turns each input with data-lookup into a search box. Nothing is picked until the user picks it.

const list = Object.assign(document.createElement("ul"), { id: "matches", role: "listbox", hidden: true, ariaLabel: "Matches" });
document.body.append(list);
let owner = null;
let matches = [];
let active = -1;
let latestSearch = 0;

function closeList() {
  latestSearch += 1;
  list.hidden = true;
  owner?.setAttribute("aria-expanded", "false");
  owner?.removeAttribute("aria-activedescendant");
  owner = null;
}

async function search(input, query) {
  const thisSearch = ++latestSearch;
  const response = await fetch(`${input.dataset.lookup}?q=${encodeURIComponent(query)}`).catch(() => null);
  const found = response?.ok ? await response.json() : [];
  if (thisSearch !== latestSearch || document.activeElement !== input) return;
  if (!found.length) return closeList();
  [owner, matches, active] = [input, found, -1];
  list.replaceChildren(...found.map(option));
  const box = input.getBoundingClientRect();
  list.hidden = false;
  list.style.minWidth = `${box.width}px`;
  list.style.top = `${box.bottom + scrollY + 2}px`;
  list.style.left = "0";
  list.style.left = `${Math.max(Math.min(box.left, innerWidth - list.offsetWidth - 24), 0) + scrollX}px`;
  input.setAttribute("aria-expanded", "true");
}

function option(match, index) {
  const item = Object.assign(document.createElement("li"), { id: `match-${index}`, role: "option", textContent: match.value });
  item.append(Object.assign(document.createElement("small"), { textContent: match.detail }));
  item.addEventListener("click", () => pick(match));
  return item;
}

function highlight(index) {
  list.children[active]?.removeAttribute("aria-selected");
  active = (index + matches.length) % matches.length;
  list.children[active].setAttribute("aria-selected", "true");
  list.children[active].scrollIntoView({ block: "nearest" });
  owner.setAttribute("aria-activedescendant", `match-${active}`);
}

function pick(match) {
  const input = owner;
  input.value = match.value;
  for (const [name, value] of Object.entries(match.fills)) {
    const other = input.form.elements[name];
    // A CAS number belongs to the name, so an old one must not stay. Anything else only fills a blank.
    if (other && (name === "cas" || !other.value)) other.value = value;
  }
  closeList();
  input.dispatchEvent(new Event("change", { bubbles: true }));
}

list.addEventListener("mousedown", (event) => event.preventDefault());
document.addEventListener("focusout", closeList);
document.addEventListener("focusin", ({ target }) => {
  if (!target.dataset?.lookup) return;
  Object.assign(target, { role: "combobox", ariaAutoComplete: "list", ariaExpanded: "false" });
  target.setAttribute("aria-controls", list.id);
});
document.addEventListener("input", ({ target }) => {
  if (!target.dataset.lookup) return;
  list.children[active]?.removeAttribute("aria-selected");
  active = -1;
  search(target, target.value);
});
document.addEventListener("click", ({ target }) => target.dataset?.lookup && search(target, ""));

// In the capture phase, so that Enter and Escape reach an open list before the row that holds it.
document.addEventListener(
  "keydown",
  (event) => {
    const { target, key } = event;
    if (!target.dataset?.lookup) return;
    if (!owner) {
      if (key === "ArrowDown") search(target, target.value);
    } else if (key === "ArrowDown" || key === "ArrowUp") {
      event.preventDefault();
      highlight(key === "ArrowDown" ? active + 1 : Math.max(active, 0) - 1);
    } else if ((key === "Enter" || key === "Tab") && active >= 0) {
      if (key === "Enter") event.preventDefault();
      pick(matches[active]);
    } else if (key === "Escape" || key === "Enter") {
      if (key === "Escape") event.preventDefault();
      closeList();
    }
  },
  true,
);
