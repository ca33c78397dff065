// Logging in, signing up, the profile, and the administrator's list of users.

import { api, query, session } from "./api.js";
import { button, card, day, field, fill, form, go, h, input } from "./dom.js";
import { pager, searchBox, table } from "./dom.js";

const password = (name, autocomplete) =>
  input(name, { type: "password", required: true, autocomplete });
const newPassword = (label) =>
  field(label, password("password", "new-password"), "Ten characters or more");
const userName = (autofocus) =>
  field("User name", input("name", { required: true, autofocus, autocomplete: "username" }));
const profileFields = (user = {}) => [
  field("Full name", input("full_name", { value: user.full_name, maxlength: 100 })),
  field("Email", input("email", { type: "email", value: user.email })),
];

/** The form may stand in for the page that was asked for, which then shows. */
async function logIn({ name, password }) {
  Object.assign(session, await api("POST", "/session", { name, password }));
  go(/^#\/(log-in|sign-up)/.test(location.hash) ? "#/" : location.hash);
}

const doorway = (title, ...children) => h("section.card.doorway", h("h1", title), children);

export async function logInPage() {
  const { sign_up } = await api("GET", "/settings");
  const fields = [userName(true), field("Password", password("password", "current-password"))];
  const newcomer = sign_up
    ? ["New here? ", h("a", { href: "#/sign-up" }, "Sign up")]
    : "Sign-up is closed. Ask an administrator for an account.";
  return doorway("Log in", form(fields, "Log in", logIn), h("p.aside", newcomer));
}

export function signUpPage() {
  const fields = [userName(true), profileFields(), newPassword("Password")];
  const signUp = (values) => api("POST", "/users", values).then(() => logIn(values));
  const member = ["Have an account? ", h("a", { href: "#/log-in" }, "Log in")];
  return doorway("Sign up", form(fields, "Sign up", signUp), h("p.aside", member));
}

export async function profilePage() {
  const path = `/users/${session.user.name}`;
  const [list, secret] = [h("div"), h("div")];

  async function listTokens(made) {
    const { items } = await api("GET", `${path}/tokens?limit=100`);
    const revoke = (id) => () => api("DELETE", `${path}/tokens/${id}`).then(() => listTokens());
    const row = ({ id, name, created }) => [name, day(created), button("Revoke", revoke(id), ".quiet")];
    fill(list, items.length > 0 && table(["Token", "Made", "#"], items.map(row)));
    const advice = h("small", "Copy it now. It is not shown again.");
    fill(secret, made && h("div.secret", h("code", made.token), advice));
  }

  async function changePassword(values, data) {
    Object.assign(session, await api("PUT", `${path}/password`, values));
    for (const name of data.keys()) document.querySelector(`[name=${name}]`).value = "";
    await listTokens();
    return "Changed";
  }

  await listTokens();
  const saveProfile = (values) => api("PATCH", path, values).then(() => "Saved");
  const makeToken = (values) => api("POST", `${path}/tokens`, values).then(listTokens);
  // For password managers.
  const owner = h("input", { hidden: true, autocomplete: "username", value: session.user.name });
  const current = field("Current password", password("current_password", "current-password"));
  return [
    h("h1", session.user.name),
    h("p.lead", `A member since ${day(session.user.created)}`),
    h(
      "div.columns.thirds",
      card("Profile", form(profileFields(session.user), "Save", saveProfile)),
      card(
        "Password",
        h("p.aside", "A change logs you out elsewhere, and revokes your tokens."),
        form([owner, current, newPassword("New password")], "Change password", changePassword),
      ),
      card(
        "Tokens",
        h("p.aside", "A script sends one to the ", h("a", { href: "#/api" }, "API"), " to act as you."),
        list,
        secret,
        form(field("What it is for", input("name", { required: true })), "Make a token", makeToken),
      ),
    ),
  ];
}

export async function usersPage(values) {
  const list = h("div");

  function row({ name, full_name, email, admin, enabled, created }) {
    const toggle = () => api("PATCH", `/users/${name}`, { enabled: !enabled }).then(() => draw());
    const role = !enabled ? ".failed" : admin ? ".shared" : "";
    return [
      [h("strong", name), h("small", full_name)],
      email,
      day(created),
      h(`span.badge${role}`, !enabled ? "disabled" : admin ? "administrator" : "member"),
      name !== session.user.name && button(enabled ? "Disable" : "Enable", toggle, ".quiet"),
    ];
  }

  async function draw(change = {}) {
    const asked = (values = { ...values, ...change });
    const users = await api("GET", `/users${query(asked)}`);
    if (asked !== values) return;
    const rows = table(["User", "Email", "Joined", "Role", "#"], users.items.map(row));
    fill(list, users.total ? rows : h("p.aside", "Nobody matches."), pager(users, "#/users", asked));
  }

  await draw();
  const { sign_up } = await api("GET", "/settings");
  const onchange = ({ target }) => api("PATCH", "/settings", { sign_up: target.checked });
  const open = input("sign_up", { type: "checkbox", checked: sign_up, onchange });
  const add = (given) => api("POST", "/users", given).then(() => draw()).then(() => "Added");
  return [
    h("h1", "Users"),
    h("p.lead", "A disabled user cannot log in or use a token. Their cities stay."),
    h(
      "div.columns.wide",
      h("section.card", searchBox("Search users", values.q, (q) => draw({ q, page: null })), list),
      h(
        "div.stack",
        card("Sign-up", h("label.check", open, "Anyone who reaches this server may sign up")),
        card("Add a user", form([userName(), newPassword("Password")], "Add", add)),
      ),
    ),
  ];
}
