// The forms that generate and upload a city.

import { card, field, form, go, h, input, quantity, segmented, select } from "./dom.js";
import { run } from "./jobs.js";

const named = (...values) =>
  Object.fromEntries(values.map((value) => [value, value[0].toUpperCase() + value.slice(1)]));
const name = () => field("Name", input("name", { required: true, maxlength: 100 }));
const open = (job) => go(`#/cities/${job.city}`);

const LAYOUTS = {
  spoke: "Main roads leave the centre, with a grid between each two.",
  tensor: "Streets curve with a field of directions, beside a coast and a river.",
  voronoi: "Districts round a castle, which you can reshape with the brush.",
};

function generateForm() {
  const about = h("small");
  const ofLayout = {
    spoke: field("Ring roads", quantity("rings", null, { step: 1, required: false, placeholder: 1 })),
    tensor: field("Water", select("water", named("both", "coast", "river", "none"))),
    voronoi: field("City walls", select("walls", named("no", "yes"))),
  };
  function choose(layout) {
    about.textContent = LAYOUTS[layout];
    for (const [key, label] of Object.entries(ofLayout)) {
      label.hidden = label.control.disabled = key !== layout;
    }
  }
  choose("spoke");
  const layouts = segmented("layout", named(...Object.keys(LAYOUTS)), "spoke", choose);
  const side = { min: 200, max: 25000 };
  const fields = [
    name(),
    h("div.field", h("span", "Layout"), layouts, about),
    h(
      "div.grid",
      field("Seed", input("seed", { value: 1, required: true, pattern: "[0-9]+" })),
      field("East to west, m", quantity("east", 1200, side)),
      field("North to south, m", quantity("north", 1200, side)),
      field("Block size, m", quantity("block_size", 80)),
      field("Tallest building, m", quantity("max_height", 150)),
      field("Skyline", select("height_function", named("gaussian", "exponential", "bimodal"))),
      field("Ground", select("terrain", named("hills", "flat"))),
      field("Style", select("style", named("varied", "classic"))),
      Object.values(ofLayout),
      field("Detail", select("detail", named("plain", "full"))),
      field("Season, with full detail", select("season", named("summer", "autumn", "winter", "spring"))),
      field("Traffic keeps", select("drive", named("right", "left"))),
    ),
  ];
  return form(fields, "Generate", ({ name, east, north, ...options }) => {
    if (options.detail === "plain") delete options.season;
    if (!options.rings) delete options.rings;
    return run("/cities", { name, options: { ...options, size: [east, north] } }, open);
  });
}

function uploadForm() {
  const files = input("files", { type: "file", multiple: true, required: true });
  const hint = "A .cit with its .terrain.tif and any other files that it names, or a .zip of them";
  const fields = [name(), field("Files", files, hint)];
  return form(fields, "Upload", (_, data) => run("/cities/uploads", data, open));
}

export const newCityPage = () => [
  h("h1", "New city"),
  h("p.lead", "It is private until you share it."),
  h("div.columns.wide", card("Generate", generateForm()), card("Upload", uploadForm())),
];
