// Every page works without this. It sends a form marked data-live in the background and shows the answer in place,
// so that the scroll position and the focus stay. It keeps text that is not sent yet, and shows when work is slow.
"use strict";

const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const TEXT = "input[type=text], textarea";
let sending = false;

// The text that differs, by field, from what was sent or else from what the page came with.
function unsent(sentText = new Map()) {
  const changed = all(TEXT).filter((input) => input.value !== (sentText.get(input) ?? input.defaultValue));
  return Object.fromEntries(changed.map((input) => [input.id, input.value]));
}

function prepare() {
  for (const input of all(TEXT)) input.value = history.state?.[input.id] ?? input.value;
  // Text that was put back must not be sent unseen.
  for (const id of Object.keys(unsent())) document.getElementById(id).closest("details")?.setAttribute("open", "");
  // The table below a plot has the same links, in a sensible order.
  for (const point of all(".plot svg a")) point.setAttribute("tabindex", "-1");
  const list = document.querySelector(".rail ol");
  const current = list?.querySelector("[aria-current]");
  if (!current) return;
  list.scrollTop = Number(sessionStorage.getItem("rail"));
  const [outer, inner] = [list, current].map((element) => element.getBoundingClientRect());
  // Until the page is scrolled, the end of the rail lies below the window.
  const bottom = Math.min(outer.bottom, innerHeight);
  if (inner.top < outer.top || inner.bottom > bottom) list.scrollTop += inner.top - (outer.top + bottom) / 2;
  list.scrollLeft += inner.left - outer.left - (outer.width - inner.width) / 2;
  list.addEventListener("scroll", () => sessionStorage.setItem("rail", list.scrollTop));
}

function show(html, address, sent, sentText) {
  const next = new DOMParser().parseFromString(html, "text/html");
  const focused = document.activeElement;
  const top = document.getElementById(sent.id)?.getBoundingClientRect().top;
  const failed = document.querySelector(".finding.bad");
  const opened = all("details[id][open]").map((details) => details.id);
  history.replaceState(unsent(sentText), "", address);
  document.getElementById("page").replaceWith(next.getElementById("page"));
  document.title = next.title;
  for (const id of opened) document.getElementById(id)?.setAttribute("open", "");
  prepare();
  const form = document.getElementById(sent.id);
  if (form) scrollBy(0, form.getBoundingClientRect().top - top);
  const fault = document.querySelector("#page [autofocus]");
  const main = document.getElementById("main");
  main.tabIndex = -1;
  const target = fault ?? document.getElementById(focused.id) ?? form?.querySelector("button") ?? main;
  target.focus({ preventScroll: !fault });
  // A design that has just come to fail shows its remedies, which are at the top.
  if (!fault && (!form || (!failed && document.querySelector(".finding.bad")))) scrollTo(0, 0);
  document.getElementById("announcer").textContent = all("[data-announce]").map((part) => part.innerText).join(" ");
}

const message = (className, textContent) => Object.assign(document.createElement("p"), { className, role: "alert", textContent });

function warn(form, text) {
  form.querySelector(".whole-form")?.remove();
  form.prepend(message("error whole-form", text));
}

// A browser shows nothing while it waits for a download, and a PDF takes seconds.
async function fetchFile(link) {
  const label = link.textContent;
  Object.assign(link, { textContent: link.dataset.slow, ariaBusy: "true" });
  try {
    const response = await fetch(link.href);
    const download = decodeURIComponent(response.headers.get("Content-Disposition").split("''")[1]);
    const href = URL.createObjectURL(await response.blob());
    Object.assign(document.createElement("a"), { href, download }).click();
  } catch {
    location.assign(link.href); // there is no file, and this page says why
  } finally {
    Object.assign(link, { textContent: label, ariaBusy: null });
  }
}

async function send(form, button) {
  const sentText = new Map(all(TEXT, form).map((input) => [input, input.value]));
  sending = true;
  document.getElementById("page").ariaBusy = "true";
  try {
    const response = await fetch(form.action, { method: "POST", body: new FormData(form, button) });
    const html = await response.text();
    if (response.redirected) show(html, response.url, form, sentText);
    else warn(form, new DOMParser().parseFromString(html, "text/html").querySelector(".lead")?.textContent ?? html);
  } catch {
    warn(form, "Pitchline did not answer. Check that it is still running, then try again.");
  } finally {
    sending = false;
    document.getElementById("page").ariaBusy = null;
  }
}

document.addEventListener("submit", (event) => {
  const form = event.target;
  if ("live" in form.dataset) {
    event.preventDefault();
    if (!sending) send(form, event.submitter);
  } else if (form.dataset.slow && event.submitter) {
    const label = event.submitter.textContent;
    event.submitter.textContent = form.dataset.slow;
    addEventListener("pagehide", () => (event.submitter.textContent = label), { once: true });
  }
});

document.addEventListener("click", (event) => {
  const link = event.target.closest("a");
  if (link?.dataset.slow) {
    event.preventDefault();
    if (!link.ariaBusy) fetchFile(link);
  } else if (link?.closest("[data-keeps-text]")) {
    const filled = all(TEXT).filter((input) => input.value);
    sessionStorage.setItem("carried", JSON.stringify(Object.fromEntries(filled.map((input) => [input.id, input.value]))));
  }
});

document.addEventListener("input", () => history.replaceState(unsent(), ""));

// A page that the browser kept whole may show a design that has changed since.
addEventListener("pageshow", (event) => event.persisted && document.querySelector("[name=digest]") && location.reload());

document.addEventListener("change", ({ target }) => {
  if (target.type !== "file") return;
  const largest = Number(target.dataset.largest);
  target.setCustomValidity(target.files[0]?.size > largest ? `This file is too large: the limit is ${largest / 1e6} MB.` : "");
  target.parentElement.querySelector(".error")?.remove();
  if (target.validationMessage) target.after(message("error", target.validationMessage));
});

// What was typed in the duty form follows a switch of method or units.
if (sessionStorage.getItem("carried")) history.replaceState(JSON.parse(sessionStorage.getItem("carried")), "");
sessionStorage.removeItem("carried");
prepare();
