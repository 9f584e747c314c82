// What htmx does not do by attributes. The page's rules and words are all on the server.
"use strict";

const POLL_MS = 2500;
const report = document.getElementById("report");
const unsaved = new Set(); // controls that were typed in since they were last sent
const waiting = []; // changes go one at a time, each with the stamp that the one before it left
let pending = 0; // requests on their way
let sent = 0;
let afterSaving = null;
let beforeSwap = null;

function alertWith(text) {
  const box = document.getElementById("alert");
  box.firstElementChild.textContent = text;
  box.hidden = !text;
}

// The server lists a step's problems in one place. Each is moved to the control that it is about.
function placeProblems() {
  const list = document.getElementById("findings");
  if (!list || list.dataset.placed) return;
  list.dataset.placed = "yes";
  for (const old of document.querySelectorAll(".problem[id]")) old.replaceChildren();
  for (const old of document.querySelectorAll("[aria-invalid]")) old.removeAttribute("aria-invalid");
  for (const item of list.querySelectorAll("li[data-targets]")) {
    const targets = item.dataset.targets.split(" ");
    const id = targets.find((each) => document.getElementById(`${each}-problem`));
    if (!id) continue;
    const place = document.getElementById(`${id}-problem`);
    const line = document.createElement("span");
    line.textContent = (id === targets[0] ? item.querySelector("span") : item).textContent.trim();
    line.className = "omission" in item.dataset ? "omission" : "";
    place.append(line);
    if (!line.className) document.getElementById(`${id}-input`)?.setAttribute("aria-invalid", "true");
    for (let fold = place.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
    item.remove();
  }
  if (!list.querySelector("li")) list.replaceChildren();
}

document.addEventListener("input", (event) => {
  if (event.target.matches("#step :is(textarea, input[hx-post], select[hx-post])")) unsaved.add(event.target);
});

document.addEventListener("htmx:confirm", (event) => {
  const { verb, question } = event.detail;
  if (verb !== "post") return;
  event.preventDefault();
  if (question && !confirm(question)) return;
  waiting.push(event.detail);
  sendNext();
});

function sendNext() {
  while (!pending && waiting.length) {
    const { elt, issueRequest } = waiting.shift();
    if (elt.isConnected) issueRequest(true);
  }
}

document.addEventListener("htmx:configRequest", (event) => {
  if (report) event.detail.headers["Relia-Stamp"] = report.dataset.stamp;
});

document.addEventListener("htmx:beforeSend", (event) => {
  const { xhr, elt, requestConfig } = event.detail;
  if (requestConfig.verb !== "post") return;
  const typed = [...unsaved].filter((control) => elt.contains(control));
  typed.forEach((control) => unsaved.delete(control));
  pending += 1;
  sent += 1;
  // A removal renumbers the items after it, so what is typed meanwhile would go to the wrong one.
  const frozen = elt.matches(".remove") && elt.closest("#step");
  if (frozen) frozen.inert = true;
  xhr.addEventListener("loadend", () => {
    pending -= 1;
    if (frozen) frozen.inert = false;
    if (elt.matches(".drop")) elt.reset();
    if (xhr.status === 200) {
      alertWith("");
      noteSaved(xhr.getResponseHeader("Relia-Stamp"));
    } else {
      typed.forEach((control) => unsaved.add(control));
      afterSaving = null;
    }
    sendNext();
    if (!pending && afterSaving) location.assign(afterSaving);
  });
});

function noteSaved(stamp) {
  if (!stamp || stamp === report.dataset.stamp) return;
  const saved = document.getElementById("saved");
  saved.replaceChildren(Object.assign(document.createElement("span"), { textContent: saved.dataset.text }));
  report.dataset.stamp = stamp;
}

document.addEventListener("htmx:responseError", (event) => {
  const { xhr } = event.detail;
  const text = new DOMParser().parseFromString(xhr.responseText, "text/html").body.textContent.trim();
  alertWith(xhr.status === 413 ? document.body.dataset.tooLarge : text);
});
document.addEventListener("htmx:sendError", () => alertWith(document.body.dataset.offline));

// A step that is drawn again keeps its open sections, its place in the sheet, and what is being typed.
document.addEventListener("htmx:beforeSwap", () => {
  const open = [...document.querySelectorAll("details[id][open]")].map((fold) => fold.id);
  const sheet = document.getElementById("sheet");
  beforeSwap = { open, left: sheet?.scrollLeft, top: sheet?.scrollTop };
});
document.addEventListener("htmx:afterSettle", () => {
  for (const id of beforeSwap?.open ?? []) document.getElementById(id)?.setAttribute("open", "");
  if (beforeSwap?.left !== undefined) document.getElementById("sheet")?.scrollTo(beforeSwap.left, beforeSwap.top);
  beforeSwap = null;
  for (const old of [...unsaved].filter((control) => !control.isConnected)) {
    unsaved.delete(old);
    const again = document.getElementById(old.id);
    if (again && again.value !== old.value) {
      again.value = old.value;
      again.dispatchEvent(new Event("change", { bubbles: true }));
    }
  }
  placeProblems();
});

document.addEventListener("click", (event) => {
  if (event.target.closest("[data-dismiss]")) alertWith("");
  // A field is saved as it loses the focus. The link that took the focus waits for that.
  const link = event.target.closest("a[href]:not([download], [target], .skip)");
  if (link && pending && report && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    afterSaving = link.href;
  }
});
addEventListener("beforeunload", (event) => {
  if ([...unsaved].some((control) => control.isConnected)) event.preventDefault();
});

// Files may be dropped anywhere on a screen that takes them; elsewhere the browser must not open them instead.
for (const name of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(name, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    const input = document.getElementById("files");
    input?.form.classList.toggle("over", name === "dragover");
    if (name !== "drop" || !input) return;
    input.files = event.dataTransfer.files;
    input.dispatchEvent(new Event("change", { bubbles: true }));
  });
}
document.addEventListener("change", (event) => {
  if (event.target.id !== "files") return;
  const size = [...event.target.files].reduce((sum, file) => sum + file.size, 0);
  const isTooLarge = size >= Number(document.body.dataset.uploadLimit);
  if (isTooLarge) alertWith(document.body.dataset.tooLarge);
  if (isTooLarge || !event.target.files.length) event.stopPropagation();
}, true);

async function lookForChanges() {
  if (pending || document.hidden || !report.isConnected) return;
  const before = sent;
  const answer = await fetch(report.dataset.stampUrl).catch(() => null);
  const found = answer?.ok && (await answer.json());
  if (!found || sent !== before || found.stamp === report.dataset.stamp) return;
  if ([...unsaved].some((control) => control.isConnected)) return alertWith(report.dataset.conflict);
  sessionStorage.setItem("notice", report.dataset.reloaded);
  location.reload();
}

if (new URLSearchParams(location.search).has("token")) history.replaceState(null, "", location.pathname);
if (report) {
  setInterval(lookForChanges, POLL_MS);
  addEventListener("focus", lookForChanges);
}
alertWith(sessionStorage.getItem("notice") ?? "");
sessionStorage.removeItem("notice");
placeProblems();
