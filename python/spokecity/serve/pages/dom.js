// The parts that pages are made of. Strings only ever become text nodes and attribute values.

import { query } from "./api.js";

const present = (children) => children.flat(Infinity).filter((child) => child || child === 0);

/** As in h("a.button", {href}, "Open"). The attributes may be left out; "on..." is a listener. */
export function h(tag, ...children) {
  const [name, ...classes] = tag.split(".");
  const element = document.createElement(name);
  element.classList.add(...classes);
  const attributes = children[0]?.constructor === Object ? children.shift() : {};
  element.append(...present(children));
  for (const [key, value] of Object.entries(attributes)) {
    if (key.startsWith("on")) element.addEventListener(key.slice(2), value);
    else if (key === "style") Object.assign(element.style, value);
    else if (value === true) element.setAttribute(key, "");
    else if (value !== false && value != null) element.setAttribute(key, value);
  }
  return element;
}

export const fill = (element, ...children) => element.replaceChildren(...present(children));

/** A message of the server's, whose keywords are in backquotes. */
export function sentence(text) {
  const plain = text.replace(/`(\w+)`/g, (_, name) => name.replaceAll("_", " "));
  return /^\S*[.:]\S/.test(plain) ? plain : plain.charAt(0).toUpperCase() + plain.slice(1);
}

export const number = (value, digits = 0) =>
  value?.toLocaleString("en", { minimumFractionDigits: digits, maximumFractionDigits: digits }) ??
  "–";
export const day = (time) => new Date(time).toLocaleDateString("en-GB", { dateStyle: "medium" });
export const counted = (count, one, many = `${one}s`) =>
  `${number(count)} ${count === 1 ? one : many}`;

export function extent([east, north]) {
  if (Math.max(east, north) < 1000) return `${number(east)} × ${number(north)} m`;
  return `${number(east / 1000, 1)} × ${number(north / 1000, 1)} km`;
}

/** Shows the page at this address, afresh if it is the one that is showing. */
export function go(address = location.hash) {
  if (address === location.hash) dispatchEvent(new Event("hashchange"));
  else location.hash = address;
}

export const button = (text, onclick, kind = "") =>
  h(`button${kind}`, { type: "button", onclick }, text);

export const field = (label, control, hint) =>
  h("label.field", h("span", label), control, hint && h("small", hint));

export const input = (name, attributes = {}) => h("input", { name, ...attributes });

export const quantity = (name, value, attributes = {}) =>
  input(name, { type: "number", step: "any", value, required: true, ...attributes });

/** `choices` has a text for each value. */
export function select(name, choices, chosen, attributes = {}) {
  const option = ([value, text]) => h("option", { value, selected: value === chosen }, text);
  return h("select", { name, ...attributes }, Object.entries(choices).map(option));
}

export function segmented(name, choices, chosen, onchange) {
  const option = ([value, text]) =>
    h("label", input(name, { type: "radio", value, checked: value === chosen }), h("span", text));
  const attributes = { role: "radiogroup", onchange: (event) => onchange?.(event.target.value) };
  return h("div.segmented", attributes, Object.entries(choices).map(option));
}

/** `submit` gets the values by name, and the FormData. What it throws or returns is shown. */
export function form(children, action, submit) {
  const verdict = h("p.verdict", { role: "status" });
  const send = h("button.primary", action);
  async function onsubmit(event) {
    event.preventDefault();
    const data = new FormData(event.target);
    send.disabled = true;
    fill(verdict);
    try {
      const said = await submit(Object.fromEntries(data), data);
      fill(verdict, said && h("span.good", said));
    } catch (error) {
      fill(verdict, h("span.bad", sentence(error.message)));
    }
    send.disabled = false;
  }
  return h("form", { onsubmit }, children, h("div.actions", send, verdict));
}

export const card = (title, ...children) => h("section.card", h("h2", title), children);

export const logInTo = (what) =>
  h("p.aside", h("a", { href: "#/log-in" }, "Log in"), ` to ${what}.`);

export const facts = (entries) =>
  h("dl", Object.entries(entries).map(([name, value]) => [h("dt", name), h("dd", value)]));

/** A heading that starts with # is of a column of numbers. */
export function table(headings, rows) {
  const cell = (tag) => (content, column) =>
    h(headings[column].startsWith("#") ? `${tag}.numeric` : tag, content);
  const head = h("tr", headings.map((text) => text.replace(/^#/, "")).map(cell("th")));
  const body = rows.map((row) => h("tr", row.map(cell("td"))));
  return h("div.table", h("table", h("thead", head), h("tbody", body)));
}

export function pager({ page, limit, total }, address, values) {
  const pages = Math.ceil(total / limit);
  const link = (text, to) =>
    to >= 1 && to <= pages
      ? h("a.button", { href: address + query({ ...values, page: to }) }, text)
      : h("button", { disabled: true }, text);
  const where = h("span", `Page ${page} of ${pages}`);
  return pages > 1 && h("div.pager", link("Previous", page - 1), where, link("Next", page + 1));
}

/** It calls `onsearch` when typing pauses. */
export function searchBox(label, value, onsearch) {
  let timer;
  function oninput({ target }) {
    clearTimeout(timer);
    timer = setTimeout(() => target.isConnected && onsearch(target.value), 200);
  }
  const attributes = { type: "search", placeholder: label, "aria-label": label, maxlength: 100 };
  return input("q", { ...attributes, value, oninput });
}

export function save(url, name = true) {
  h("a", { href: url, download: name }).click();
}

export function saveBlob(blob, name) {
  const url = URL.createObjectURL(blob);
  save(url, name);
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

export const tray = document.getElementById("tray");

export function notify(text, kind = ".bad") {
  if ([...tray.children].some((shown) => shown.firstChild.textContent === sentence(text))) return;
  const note = h(`div.note${kind}`, h("span", sentence(text)));
  note.append(button("Close", () => note.remove(), ".quiet"));
  tray.append(note);
  setTimeout(() => note.remove(), 12_000);
}
