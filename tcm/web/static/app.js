// Conveniences on top of plain links and forms. The only HTML put into the page is the server's own, already escaped.
"use strict";

const POLL_MS = 700;
const PREVIEW_DELAY_MS = 450;
const all = (selector, root = document) => [...root.querySelectorAll(selector)];

function showMessage(text) {
  const notice = document.getElementById("message") ?? document.body.appendChild(document.createElement("p"));
  Object.assign(notice, { id: "message", className: "notice error", role: "alert", textContent: text });
  notice.onclick = () => notice.remove();
}

// Only the latest request for a part may fill it.
async function loadPart(target, address, options = {}) {
  const turn = (target.turn = Symbol());
  target.setAttribute("aria-busy", "true");
  try {
    const html = await (await fetch(address, { ...options, headers: { "X-Part": "1" } })).text();
    if (target.turn !== turn) return;
    target.innerHTML = html;
    if (target.querySelector("figure.chart")) await drawCharts(target);
  } catch {
    if (target.turn === turn) target.textContent = "The server does not answer. Is tcm serve still running?";
  }
  if (target.turn === turn) target.setAttribute("aria-busy", "false");
}

async function watchRuns(badge, earlier) {
  const state = await fetch(badge.dataset.progress).then((response) => response.json()).catch(() => null);
  if (!state) return (badge.textContent = "The server has stopped");
  badge.textContent = state.pending ? `Running ${state.total - state.pending + 1} of ${state.total}` : "Runs finished";
  badge.classList.toggle("working", state.pending > 0);
  if (state.pending !== earlier) for (const part of all("[data-refresh]")) loadPart(part, part.dataset.refresh);
  if (state.pending) setTimeout(watchRuns, POLL_MS, badge, state.pending);
  else if (document.querySelector("[data-reload-when-done]")) location.reload();
}

// The page is loaded again, so the control that had the focus gets it back, and the keyboard carries on from there.
function submitOnChange(form) {
  const controls = [...form.elements];
  form.classList.add("scripted");
  form.addEventListener("change", (event) => {
    // What was chosen within one region may not exist in another.
    if (event.target.name === "region") {
      for (const control of controls) control.disabled = /^(policy|scenario)/.test(control.name) && !form.elements.table;
    }
    setTimeout(() => {
      sessionStorage.focused = JSON.stringify([document.activeElement.name, document.activeElement.value]);
      form.requestSubmit();
      for (const control of controls) control.disabled = false;
    });
  });
  const [name, value] = JSON.parse(sessionStorage.focused ?? "[]");
  controls.find((control) => name && control.name === name && control.value === value)?.focus();
}

function guardChanges(form) {
  let changed = form.dataset.guardChanges === "changed";
  form.addEventListener("input", () => (changed = true));
  form.addEventListener("submit", (event) => {
    changed &&= event.submitter?.value === "download";
    if (["save", "run", "undo"].includes(event.submitter?.value)) event.submitter.classList.add("working");
  });
  addEventListener("beforeunload", (event) => changed && event.preventDefault());
}

function previewAsTyped(form) {
  const target = document.getElementById("preview");
  const preview = () => loadPart(target, form.dataset.preview, { method: "POST", body: new URLSearchParams(new FormData(form)) });
  let timer;
  form.addEventListener("input", (event) => {
    if (["new_kind", "description", "name"].includes(event.target.name)) return;
    clearTimeout(timer);
    target.turn = null;
    target.setAttribute("aria-busy", "true");
    timer = setTimeout(preview, PREVIEW_DELAY_MS);
  });
  preview();
}

// Fetched, so that a long one shows that it is working and a refusal does not replace the page.
async function download(link) {
  if (link.classList.contains("working")) return;
  link.classList.add("working");
  try {
    const response = await fetch(link.href, { headers: { "X-Part": "1" } });
    const name = /filename="?([^";]+)/.exec(response.headers.get("Content-Disposition") ?? "")?.[1];
    if (!name) return showMessage(new DOMParser().parseFromString(await response.text(), "text/html").body.textContent);
    const address = URL.createObjectURL(await response.blob());
    Object.assign(document.createElement("a"), { href: address, download: name }).click();
    setTimeout(URL.revokeObjectURL, 60_000, address);
  } catch {
    showMessage("The server does not answer. Is tcm serve still running?");
  } finally {
    link.classList.remove("working");
  }
}

// As in a spreadsheet: the arrows and Enter move up and down, and a pasted block fills cells.
function gridCell(input, down, across) {
  const cell = input.closest("td");
  const row = cell.closest("table").rows[cell.parentElement.rowIndex + down];
  return row?.cells[cell.cellIndex + across]?.querySelector("input[data-was]");
}

// Shares must be saved together, so there is always room for one more new row.
function addNewRow(foot) {
  const row = foot.appendChild(foot.lastElementChild.cloneNode(true));
  for (const fault of all(".fault", row)) fault.remove();
  for (const input of all("input", row)) {
    Object.assign(input, { name: input.name.replace(/^new-\d+/, `new-${row.sectionRowIndex}`), value: "", className: "" });
    for (const mark of ["aria-invalid", "aria-describedby"]) input.removeAttribute(mark);
  }
}

function behaveAsSheet(grid) {
  const mark = (input) => input.classList.toggle("changed", input.value !== input.dataset.was);
  all("input[data-was]", grid).forEach(mark);
  grid.addEventListener("input", ({ target }) => {
    if (target.matches("[data-was]")) mark(target);
    if (target.matches("tfoot.grows tr:last-child input")) {
      addNewRow(target.closest("tfoot"));
      target.scrollIntoView({ block: "nearest" });
    }
  });
  grid.addEventListener("keydown", (event) => {
    const down = { ArrowDown: 1, Enter: 1, ArrowUp: -1 }[event.key];
    if (!down || !event.target.matches("[data-was]:not([list])")) return;
    event.preventDefault();
    const next = gridCell(event.target, down, 0);
    next?.focus();
    next?.select();
  });
  grid.addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text").trimEnd();
    if (!/[\t\n]/.test(text) || !event.target.matches("[data-was]")) return;
    event.preventDefault();
    const lines = text.split(/\r?\n/);
    const foot = event.target.closest("tfoot.grows");
    while (foot && !gridCell(event.target, lines.length - 1, 0)) addNewRow(foot);
    const cells = lines.flatMap((line, down) => line.split("\t").map((value, across) => [gridCell(event.target, down, across), value]));
    if (cells.some(([input]) => !input)) return showMessage("That block is larger than the cells from here on, so nothing was pasted.");
    for (const [input, value] of cells) {
      input.value = value;
      input.dispatchEvent(new Event("input", { bubbles: true }));
    }
  });
}

document.addEventListener("input", ({ target }) => {
  const pair = target.closest(".pairs > div:last-child");
  if (pair) all("input", pair.parentElement.appendChild(pair.cloneNode(true))).forEach((input) => (input.value = ""));
  const several = target.closest(".several");
  if (several) {
    const ticked = all("input:checked + span", several).map((label) => label.textContent);
    several.querySelector(".chosen").textContent = ticked.join(", ") || several.dataset.usual;
  }
  if (target.dataset.mostMb) {
    const tooLarge = target.files[0]?.size > target.dataset.mostMb * 2 ** 20;
    target.setCustomValidity(tooLarge ? `The file is over ${target.dataset.mostMb} MB. tcm links takes larger ones.` : "");
  }
});

document.addEventListener("click", (event) => {
  for (const open of all(".several[open]")) open.open = open.contains(event.target);
  const link = event.target.closest("a[data-download]");
  if (!link) return;
  event.preventDefault();
  download(link);
});

document.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey) && event.target.matches("textarea")) event.target.form.requestSubmit();
  if (event.key !== "Escape") return;
  document.getElementById("message")?.remove();
  const several = event.target.closest(".several[open]");
  if (several) several.open = several.querySelector("summary").focus();
});

document.addEventListener("submit", (event) => {
  if (event.target.dataset.confirm && !confirm(event.target.dataset.confirm)) event.preventDefault();
});

all("form[data-submit-on-change]").forEach(submitOnChange);
sessionStorage.removeItem("focused");
all("form[data-guard-changes]").forEach(guardChanges);
all(".grid").forEach(behaveAsSheet);
all("#progress:not([hidden])").forEach((badge) => watchRuns(badge));
for (const select of all("[data-describe]")) {
  const describe = () => (document.getElementById(select.dataset.describe).textContent = select.selectedOptions[0].title);
  select.addEventListener("change", describe);
  describe();
}
// By then the chart scripts have run.
document.addEventListener("DOMContentLoaded", () => {
  all("form[data-preview]").forEach(previewAsTyped);
  for (const part of all("[data-part]")) loadPart(part, part.dataset.part);
});
