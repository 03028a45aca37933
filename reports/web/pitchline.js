// Every page works without this. It sends a form marked data-live in the background and shows the answer in place,
// so that the scroll position and the focus stay, and it keeps text that is not sent yet through back and reload.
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
  // The table below a plot has the same links, in a sensible order.
  for (const point of all(".plot svg a")) point.setAttribute("tabindex", "-1");
  const list = document.querySelector(".rail ol");
  const current = list?.querySelector("[aria-current]");
  if (!current) return;
  list.scrollTop = Number(sessionStorage.getItem("rail"));
  const [outer, inner] = [list, current].map((element) => element.getBoundingClientRect());
  if (inner.top < outer.top || inner.bottom > outer.bottom) list.scrollTop += inner.top - outer.top - outer.height / 2;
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

function warn(form, textContent) {
  form.querySelector(".whole-form")?.remove();
  form.prepend(Object.assign(document.createElement("p"), { className: "error whole-form", role: "alert", textContent }));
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

document.addEventListener("input", () => history.replaceState(unsent(), ""));

// A page that the browser kept whole may show a design that has changed since.
addEventListener("pageshow", (event) => event.persisted && document.querySelector("[name=digest]") && location.reload());

document.addEventListener("change", ({ target }) => {
  if (target.type !== "file") return;
  const largest = Number(target.dataset.largest);
  target.setCustomValidity(target.files[0]?.size > largest ? `This file is too large: the limit is ${largest / 1e6} MB.` : "");
  target.reportValidity();
});

prepare();
