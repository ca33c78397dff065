// The frame round every page, and the page for each address.

import { logInPage, profilePage, signUpPage, usersPage } from "./accounts.js";
import { api, session } from "./api.js";
import { cityPage } from "./city.js";
import { button, fill, go, h, notify, sentence } from "./dom.js";
import { jobsPage, resume } from "./jobs.js";
import { newCityPage } from "./new_city.js";
import { referencePage } from "./reference.js";
import { shelfPage } from "./shelf.js";

const PAGES = [
  [/^\/?$/, shelfPage],
  [/^\/cities\/(\d+)(?:\/(\w+))?$/, cityPage],
  [/^\/log-in$/, logInPage],
  [/^\/sign-up$/, signUpPage],
  [/^\/api$/, referencePage],
  [/^\/new$/, newCityPage, "for members"],
  [/^\/jobs$/, jobsPage, "for members"],
  [/^\/profile$/, profilePage, "for members"],
  [/^\/users$/, usersPage, "for members"],
];

function navigation(path) {
  const { user } = session;
  const link = (text, to, kind = "") =>
    h(`a${kind}`, { href: `#${to}`, "aria-current": to === path && "page" }, text);
  const logOut = () => api("DELETE", "/session").finally(() => go("#/"));
  return [
    link("Cities", "/"),
    user && link("Jobs", "/jobs"),
    user?.admin && link("Users", "/users"),
    link("API", "/api"),
    h("span.spacer"),
    user ? [link(user.name, "/profile"), button("Log out", logOut)] : link("Log in", "/log-in"),
  ];
}

async function pageAt(path, values) {
  Object.assign(session, await api("GET", "/session"));
  for (const [pattern, page, forMembers] of PAGES) {
    const match = path.match(pattern);
    if (match) return (forMembers && !session.user ? logInPage : page)(values, ...match.slice(1));
  }
  throw new Error("there is no such page");
}

let latest = 0;

async function show() {
  const turn = ++latest;
  const [path, search] = (location.hash.slice(1) || "/").split("?");
  const page = await pageAt(path, Object.fromEntries(new URLSearchParams(search)))
    .catch((error) => (error.status === 401 ? logInPage() : Promise.reject(error)))
    .catch((error) => h("div.empty", sentence(error.message)));
  if (turn !== latest) return;
  fill(document.querySelector("nav"), navigation(path));
  fill(document.querySelector("main"), page);
  const heading = document.querySelector("h1")?.textContent;
  document.title = heading ? `${heading} · Spokecity` : "Spokecity";
  document.querySelector("[autofocus]")?.focus();
  scrollTo(0, 0);
}

addEventListener("hashchange", show);
addEventListener("unhandledrejection", (event) => notify(event.reason.message));
await show();
if (session.user) resume();
