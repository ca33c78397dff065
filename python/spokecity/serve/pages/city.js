// A city's page, with its tabs for downloads and settings.

import { api, request, root, session } from "./api.js";
import { button, card, day, field, form, go, h, input, logInTo } from "./dom.js";
import { save, saveBlob, select } from "./dom.js";
import { run } from "./jobs.js";
import { mapTab } from "./map_tools.js";
import { orbitTab } from "./orbit.js";
import { rankingTab } from "./ranking.js";
import { badges } from "./shelf.js";

const EXPORTS = {
  gltf: "glTF: Blender, Unreal, Unity",
  usd: "USD: Isaac Sim, Pegasus",
  obj: "OBJ: meshes and textures",
  sdf: "SDF: Gazebo and PX4",
  mjcf: "MJCF: MuJoCo",
  gpkg: "GeoPackage: QGIS",
  geojson: "GeoJSON",
  octomap: "OctoMap: ROS",
  voxel: "Voxels: Moving AI",
};

const VISIBILITIES = {
  private: "Private: only you",
  shared: "Shared: the users below",
  public: "Public: anyone who reaches this server",
};

function downloadTab({ path }) {
  async function saveMap({ format }) {
    const response = await request("GET", `${path}/map.${format}`);
    const name = response.headers.get("Content-Disposition").split('"')[1];
    saveBlob(await response.blob(), name);
  }
  const saveExport = (values) =>
    run(`${path}/exports`, values, (job) => save(`${root}/jobs/${job.id}/file`));
  const choice = (choices) => field("Format", select("format", choices));
  return h(
    "div.columns.thirds.even",
    card(
      "City",
      h("p.aside", "The .cit and its ground, for the command line, the editor and Python."),
      h("pre", `import spokecity as sc\ncity = sc.load("city.cit")`),
      h("div.actions", h("a.button.primary", { href: `${root}${path}/city.zip` }, "Download city")),
    ),
    card(
      "Map",
      h("p.aside", "A figure of the whole city, with axes, a scale and a legend."),
      session.user
        ? form(choice({ png: "PNG", svg: "SVG" }), "Download map", saveMap)
        : logInTo("draw it"),
    ),
    card(
      "Export",
      h("p.aside", "For a simulator, a game engine or a GIS. It stays under Jobs for a week."),
      session.user ? form(choice(EXPORTS), "Export", saveExport) : logInTo("export it"),
    ),
  );
}

function settingsTab({ city, path }) {
  const change = (values) => api("PATCH", path, values).then(() => go());
  const share = ({ visibility, shared_with }) =>
    change({ visibility, shared_with: shared_with.split(/[\s,]+/).filter(Boolean) });
  async function remove() {
    if (!confirm(`Delete ${city.name} for good?`)) return;
    await api("DELETE", path);
    go("#/");
  }
  const label = [
    field("Name", input("name", { value: city.name, required: true, maxlength: 100 })),
    field("Description", h("textarea", { name: "description", maxlength: 2000 }, city.description)),
  ];
  const users = input("shared_with", { value: city.shared_with.join(", ") });
  const sharing = [
    field("Who sees it", select("visibility", VISIBILITIES, city.visibility)),
    field("Shared with", users, "User names, with commas between them"),
  ];
  return h(
    "div.columns.thirds.even",
    card("About", form(label, "Save", change)),
    card("Sharing", form(sharing, "Share", share)),
    card(
      "Delete",
      h("p.aside", "Its query set, and everyone's submissions and exports, go with it."),
      h("div.actions", button("Delete city", remove, ".danger")),
    ),
  );
}

// What outlasts a change of tab: where the map and the camera are, and the planned path.
let kept = {};

export async function cityPage(values, id, tab = "map") {
  const path = `/cities/${id}`;
  const city = await api("GET", path);
  const owned = city.owner === session.user?.name;
  if (kept.id !== id) kept = { id };
  if (kept.revision !== city.revision) Object.assign(kept, { revision: city.revision, plan: null });
  const tabs = {
    map: ["Map", mapTab],
    "3d": ["3D", orbitTab],
    ranking: ["Ranking", rankingTab],
    download: ["Download", downloadTab],
    ...(owned && { settings: ["Settings", settingsTab] }),
  };
  if (!Object.hasOwn(tabs, tab)) throw new Error("there is no such page");
  const link = ([key, [text]]) =>
    h("a", { href: `#${path}/${key}`, "aria-current": key === tab && "page" }, text);
  return [
    h(
      "div.heading",
      h(
        "div",
        h("h1", city.name),
        h("p.lead", `${city.owner} · ${day(city.updated)}`, badges(city)),
      ),
      h("div.tabs", Object.entries(tabs).map(link)),
    ),
    await tabs[tab][1]({ city, path, owned, kept, values }),
  ];
}
