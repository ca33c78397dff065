// A city's query set, and the table of the planners that members have tried on it.

import { api, query, root, session } from "./api.js";
import { button, card, counted, day, facts, field, fill, form, go, h, input } from "./dom.js";
import { logInTo, number, pager, quantity, sentence, table } from "./dom.js";
import { run } from "./jobs.js";

const STATES = { solved: ".done", invalid: ".failed" };

function queriesForm(path) {
  const fields = h(
    "div.grid",
    field("Queries", quantity("count", 20, { min: 1, max: 200, step: 1 })),
    field("Seed", input("seed", { value: 1, required: true, pattern: "[0-9]+" })),
    field("Clearance, m", quantity("clearance", 5)),
    field("Ceiling, m", quantity("ceiling", 30)),
  );
  const submit = ({ count, seed, ...rules }) =>
    run(`${path}/queries`, { count, seed, rules }, () => go());
  const about =
    "Draw starts and goals for a multirotor. Whoever can see the city may then submit paths, " +
    "which are checked exactly and ranked. The city cannot be brushed while it has queries.";
  return h(
    "div.columns.wide",
    card("Query set", h("p.aside", about), form(fields, "Draw queries", submit)),
  );
}

function verdicts({ planner, runs }, queries) {
  const row = ({ query, status, length, ratio, note }) => [
    query,
    [h(`span.badge${STATES[status] ?? ""}`, status), note && h("small", sentence(note))],
    number(length, 1),
    number(queries[query - 1].reference_length, 1),
    queries[query - 1].reference.replace("-", " "),
    number(ratio, 4),
  ];
  const headings = ["Query", "Verdict", "#Length, m", "#Reference, m", "Which is", "#Ratio"];
  return card(`Paths of ${planner}`, table(headings, runs.map(row)));
}

export async function rankingTab({ city, path, owned, values }) {
  if (!city.has_queries) {
    return owned ? queriesForm(path) : h("div.empty", "This city has no query set.");
  }
  const { rules, queries } = await api("GET", `${path}/queries`);
  const ranking = await api("GET", `${path}/submissions${query({ page: values.page })}`);
  const details = h("div");
  const remove = (what, question) => () => confirm(question) && api("DELETE", what).then(() => go());

  function row({ id, rank, planner, user, solved, mean_ratio, worst_ratio, created }) {
    const own = `${path}/submissions/${id}`;
    const show = async () => fill(details, verdicts(await api("GET", own), queries));
    return [
      h(rank === 1 ? "span.rank.first" : "span.rank", rank),
      [h("strong", planner), h("small", `${user} · ${day(created)}`)],
      `${solved} of ${queries.length}`,
      number(mean_ratio, 4),
      number(worst_ratio, 4),
      [
        button("Paths", show, ".quiet"),
        (owned || user === session.user?.name) &&
          button("Delete", remove(own, `Delete the paths of ${planner}?`), ".quiet"),
      ],
    ];
  }

  const optima = queries.filter(({ reference }) => reference === "optimum").length;
  const headings = ["Rank", "Planner", "#Solved", "#Mean ratio", "#Worst ratio", "#"];
  const meaning =
    "A ratio is a path's length over a reference that no valid path can beat. The reference is " +
    `the optimum for ${optima} of ${counted(queries.length, "query", "queries")}` +
    (optima < queries.length ? ", and a lower bound for the rest." : ".");
  const file = input("paths", { type: "file", required: true, accept: ".json" });
  const fields = [
    field("Planner", input("planner", { required: true, maxlength: 100 })),
    field("File of paths", file, "A JSON list: for each query, [east, north, up] points or null"),
  ];
  const submit = (_, data) => run(`${path}/submissions`, data, () => go());
  const link = (text, ending) =>
    h("a.button", { href: `${root}${path}/queries${ending}`, download: true }, text);
  const dropAll = remove(`${path}/queries`, "Delete the queries, and everyone's submissions?");
  return h(
    "div.columns.wide",
    h(
      "div.stack",
      card(
        "Ranking",
        h("p.aside", meaning),
        ranking.total ? table(headings, ranking.items.map(row)) : h("p.prompt", "No paths yet."),
        pager(ranking, `#${path}/ranking`, {}),
      ),
      details,
    ),
    h(
      "div.stack",
      card(
        "Query set",
        facts({
          Queries: queries.length,
          Clearance: `${rules.clearance} m`,
          Ceiling: `${rules.ceiling} m`,
          "Passing under": rules.pass_under ? "allowed" : "not allowed",
        }),
        h("div.actions", link("JSON", ""), link("CSV", ".csv"), owned && button("Delete queries", dropAll, ".danger")),
      ),
      card("Submit", session.user ? form(fields, "Check and rank", submit) : logInTo("submit paths")),
    ),
  );
}
