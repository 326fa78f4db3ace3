// Small aids. Every page also works without them.

function focusWhatNeedsIt() {
  const named = location.hash.startsWith("#field-") && document.getElementById(location.hash.slice(1));
  const target = document.querySelector("[aria-invalid=true]") || named || document.querySelector("#record-form input:not([type=hidden]):enabled");
  if (!target) return;
  target.closest("details")?.setAttribute("open", "");
  target.focus();
}

// Follows a job, more slowly the longer it takes, and loads the page again once it has ended.
async function watchJob() {
  const job = document.querySelector("[data-watch]");
  if (!job) return;
  await new Promise((resolve) => setTimeout(resolve, Math.min(100 + performance.now() / 20, 2000)));
  try {
    const response = await fetch(job.dataset.watch);
    if (response.status < 500) {
      const now = new DOMParser().parseFromString(await response.text(), "text/html").querySelector("[data-watch]");
      if (!now) return location.reload();
      job.replaceWith(now);
    }
  } catch {
    // The server may be restarting. The job is kept, so keep asking.
  }
  watchJob();
}

function addTableRow(button) {
  const body = button.parentElement.querySelector("tbody");
  const row = body.lastElementChild.cloneNode(true);
  for (const input of row.querySelectorAll("input, select")) {
    input.name = input.name.replace(/\.\d+\./, `.${body.children.length}.`);
    input.id = input.id.replace(/-\d+-/, `-${body.children.length}-`);
    if (input.tagName === "INPUT") input.value = "";
  }
  body.append(row);
  row.querySelector("input, select").focus();
}

document.addEventListener("click", ({ target }) => {
  if (target.matches("[data-add-row]")) addTableRow(target);
  if (target.matches("[data-back]")) history.back();
  if (target.matches(".menu-toggle")) target.setAttribute("aria-expanded", target.getAttribute("aria-expanded") !== "true");
});

document.addEventListener("submit", (event) => {
  const question = event.target.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
});

document.addEventListener("keydown", (event) => {
  const row = event.target.closest?.(".input-row");
  if (!row || event.defaultPrevented) return;
  if (event.key === "Escape") row.querySelector("[data-cancel]")?.click();
  // Enter would otherwise go to the table's first button, or do nothing on a drop-down.
  if (event.key === "Enter" && event.target.matches("input, select")) {
    event.preventDefault();
    event.target.form.requestSubmit(row.querySelector("button"));
  }
});

// At once, not after htmx has settled, so that a quick typist's next keys land in the new row.
document.addEventListener("htmx:afterSwap", ({ target }) => {
  document.getElementById("request-failed").hidden = true;
  target.querySelector("[autofocus]")?.focus();
});

for (const failure of ["htmx:responseError", "htmx:sendError"]) {
  document.addEventListener(failure, () => {
    const notice = document.getElementById("request-failed");
    notice.hidden = false;
    notice.scrollIntoView({ block: "nearest" });
  });
}

// A table that scrolls sideways has to take the focus, or the keyboard could not scroll it.
function letKeyboardScroll() {
  for (const box of document.querySelectorAll(".scroll")) {
    if (box.scrollWidth > box.clientWidth) box.tabIndex = 0;
    else box.removeAttribute("tabindex");
  }
}

new ResizeObserver(letKeyboardScroll).observe(document.querySelector("main"));
focusWhatNeedsIt();
watchJob();
