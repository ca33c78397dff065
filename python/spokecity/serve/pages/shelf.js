// The list of cities.

import { api, query, root, session } from "./api.js";
import { counted, day, extent, fill, h, pager, searchBox, segmented, select } from "./dom.js";

const SCOPES = { all: "All", mine: "Mine", shared: "Shared with me", public: "Public" };
const SORTS = {
  "updated desc": "Last changed",
  "created desc": "Newest",
  "created asc": "Oldest",
  "name asc": "Name",
  "owner asc": "Owner",
  "buildings desc": "Most buildings",
  "area desc": "Largest",
};

export const badges = (city) => [
  city.has_queries && h("span.badge.ranked", "ranked"),
  h(`span.badge.${city.visibility}`, city.visibility),
];

function tile(city) {
  const src = `${root}/cities/${city.id}/thumbnail.jpg?revision=${city.revision}`;
  return h(
    "a.tile",
    { href: `#/cities/${city.id}` },
    h("img", { src, alt: "", loading: "lazy" }),
    h("div.badges", badges(city)),
    h("h2", city.name),
    h("p", `${extent(city.info.size)} · ${counted(city.info.buildings, "building")}`),
    h("p", `${city.owner} · ${day(city.updated)}`),
  );
}

function nothing({ q, scope }) {
  if (q || scope) return "No city matches.";
  if (session.user) return [h("a", { href: "#/new" }, "Generate or upload"), " the first city."];
  return ["No city is public. ", h("a", { href: "#/log-in" }, "Log in"), " to see your lab's."];
}

export async function shelfPage(values) {
  const [list, count] = [h("div"), h("p.lead")];

  async function draw(change) {
    const asked = (values = { ...values, ...change });
    if (change) history.replaceState(null, "", `#/${query(asked)}`);
    const cities = await api("GET", `/cities${query(asked)}`);
    if (asked !== values) return;
    fill(count, counted(cities.total, "city", "cities"));
    const tiles = h("div.tiles", cities.items.map(tile));
    fill(list, cities.total ? tiles : h("div.empty", nothing(asked)), pager(cities, "#/", asked));
  }

  function sortBy({ target }) {
    const [sort, order] = target.value.split(" ");
    draw({ sort, order, page: null });
  }

  await draw();
  const { user } = session;
  const sorted = `${values.sort} ${values.order}`;
  return [
    h(
      "div.heading",
      h("div", h("h1", "Cities"), count),
      user && h("a.button.primary", { href: "#/new" }, "New city"),
    ),
    h(
      "div.toolbar",
      searchBox("Search names, owners and dates", values.q, (q) => draw({ q, page: null })),
      user && segmented("scope", SCOPES, values.scope ?? "all", (scope) => draw({ scope, page: null })),
      select("sort", SORTS, sorted, { "aria-label": "Sort by", onchange: sortBy }),
    ),
    list,
  ];
}
