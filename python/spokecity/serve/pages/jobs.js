// Long work: its progress in the tray, and the page that lists it.

import { api, query, root } from "./api.js";
import { button, day, go, h, notify, pager, sentence, table, tray } from "./dom.js";

const KINDS = {
  generate: "Generate",
  upload: "Upload",
  stroke: "Brush",
  export: "Export",
  queries: "Queries",
  submission: "Paths",
};

const followed = new Set();

/** Shows a job's progress until it ends. Gives the finished job, or throws its error. */
export async function follow(job) {
  const path = `/jobs/${job.id}`;
  const [stage, bar] = [h("small"), h("progress")];
  const title = h("strong", `${KINDS[job.kind]}: ${job.city_name}`);
  const cancel = button("Cancel", () => api("DELETE", path), ".quiet");
  const note = h("div.note", h("div", title, stage, bar), cancel);
  tray.append(note);
  followed.add(job.id);
  try {
    for (let pause = 100; !job.finished; pause = Math.min(pause * 1.2, 1000)) {
      stage.textContent = job.stage || "Waiting for a worker";
      bar.value = job.progress;
      await new Promise((resume) => setTimeout(resume, pause));
      job = await api("GET", path).catch((error) => {
        if (!error.status) return { ...job, stage: "Waiting for the server" };
        throw error.status === 404 ? new Error("cancelled") : error;
      });
    }
  } finally {
    note.remove();
    followed.delete(job.id);
  }
  if (job.error) throw new Error(job.error);
  for (const warning of job.result.warnings) notify(warning, ".warning");
  return job;
}

/** Follows a job that `form` started. If the user has moved on by its end, the tray tells them. */
export async function run(path, body, then) {
  const origin = location.hash;
  const job = await follow(await api("POST", path, body)).catch((error) => {
    if (location.hash !== origin) notify(error.message);
    throw error;
  });
  if (location.hash === origin) await then(job);
  else notify(`${KINDS[job.kind]}: ${job.city_name} is done`, ".good");
}

/** After a reload. */
export async function resume() {
  for (const job of (await api("GET", "/jobs")).items) {
    if (job.finished || followed.has(job.id)) continue;
    follow(job).then(() => notify(`${KINDS[job.kind]}: ${job.city_name} is done`, ".good"));
  }
}

function row(job) {
  const remove = () => api("DELETE", `/jobs/${job.id}`).then(() => go());
  const file = job.result?.file;
  return [
    KINDS[job.kind],
    job.city ? h("a", { href: `#/cities/${job.city}` }, job.city_name) : job.city_name,
    day(job.created),
    [h(`span.badge.${job.state}`, job.state), job.error && h("small", sentence(job.error))],
    [
      file && h("a.button.quiet", { href: `${root}/jobs/${job.id}/file` }, "Download"),
      button(job.finished ? "Remove" : "Cancel", remove, ".quiet"),
    ],
  ];
}

export async function jobsPage({ page }) {
  const jobs = await api("GET", `/jobs${query({ page })}`);
  return [
    h("h1", "Jobs"),
    h("p.lead", "Finished jobs, and the files of exports, are kept for seven days."),
    jobs.total
      ? h("section.card", table(["Job", "City", "Started", "State", "#"], jobs.items.map(row)))
      : h("div.empty", "You have no jobs."),
    pager(jobs, "#/jobs", {}),
  ];
}
