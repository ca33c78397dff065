// The map's tab: the city's facts, planning by clicking, and the brush.

import { api, coalesced, session } from "./api.js";
import { button, extent, facts, field, fill, go, h, input, logInTo, number } from "./dom.js";
import { quantity, saveBlob, segmented, select, sentence } from "./dom.js";
import { run } from "./jobs.js";
import { cityMap } from "./map.js";
import { drawLine, drawMarker, drawPath, ramp } from "./stage.js";

const FILLS = {
  type: "District type",
  elevation: "Elevation",
  affluence: "Affluence",
  desirability: "Desirability",
};
const LAYER_COLORS = ["#6b98c8", "#faf4c8", "#d86863"];

const valuesIn = (form) => Object.fromEntries(new FormData(form));
const controls = (onchange, ...children) =>
  h("form", { onchange, onsubmit: (event) => event.preventDefault() }, children);

function aboutTool({ city: { info, description } }) {
  const { seed, layout } = info.generator ?? {};
  const panel = [
    description && h("p.description", description),
    facts({
      Size: extent(info.size),
      Buildings: number(info.buildings),
      Tallest: `${number(info.tallest_building)} m`,
      Roads: `${number(info.road_length / 1000, 1)} km`,
      Trees: number(info.trees),
      Ground: `${number(info.lowest_ground)} to ${number(info.highest_ground)} m`,
      Detail: info.detail,
      ...(layout && { Layout: layout }),
      ...(seed && { Seed: seed }),
    }),
    !session.user && logInTo("plan paths, and for a sharp map at any zoom"),
  ];
  return { panel };
}

function planTool({ path, kept }, redraw) {
  const verdict = h("div", { role: "status" });
  kept.ends ??= [];
  kept.rules ??= { height: 20, clearance: 5, ceiling: 40 };

  function report() {
    const { plan, ends } = kept;
    const rows = ["east,north,up", ...(plan?.points ?? [])];
    const savePath = () => saveBlob(new Blob([`${rows.join("\n")}\n`]), "path.csv");
    const hint = ["Click the start.", "Click the goal.", "Planning…"][ends.length];
    if (!plan) fill(verdict, h("p.prompt", hint));
    else if (!plan.found) fill(verdict, h("p.prompt.bad", sentence(plan.failure)));
    else {
      const figures = {
        Length: `${number(plan.length, 1)} m`,
        "Least clearance": `${number(plan.least_clearance, 1)} m`,
        Waypoints: plan.points.length,
      };
      fill(verdict, facts(figures), h("div.actions", button("Download path", savePath)));
    }
    redraw();
  }

  const search = coalesced(async () => {
    const { ends, rules: asked } = kept;
    if (ends.length < 2) return;
    const { height, ...rules } = asked;
    const [start, goal] = ends.map(([east, north]) => ({ east, north, height }));
    const plan = await api("POST", `${path}/plans`, { start, goal, rules }).catch((error) => ({
      failure: error.message,
    }));
    if (ends !== kept.ends || asked !== kept.rules) return;
    kept.plan = plan;
    report();
  });

  function change(what) {
    Object.assign(kept, what, { plan: null });
    report();
    search();
  }

  const rules = controls(
    () => change({ rules: valuesIn(rules) }),
    field("Ends above the ground, m", quantity("height", kept.rules.height)),
    h(
      "div.grid",
      field("Clearance, m", quantity("clearance", kept.rules.clearance)),
      field("Ceiling, m", quantity("ceiling", kept.rules.ceiling)),
    ),
  );
  if (!kept.plan && kept.ends.length === 2) kept.ends = [];
  report();
  return {
    panel: [rules, verdict],
    click(point) {
      const rounded = point.map((value) => +value.toFixed(1));
      change({ ends: kept.ends.length === 1 ? [...kept.ends, rounded] : [rounded] });
    },
  };
}

function brushTool({ city, path, kept }, redraw, showLayer) {
  if (city.has_queries) {
    return { panel: h("p.prompt", "The city has a query set, which fixes it. Delete that first.") };
  }
  kept.brush ??= { layer: "affluence", sign: "1", radius: 150, strength: 0.3 };
  let [stroke, cursor, busy] = [null, null, false];
  const slider = (name, min, max, step) =>
    input(name, { type: "range", min, max, step, value: kept.brush[name] });
  function onchange({ target }) {
    kept.brush = valuesIn(settings);
    if (target.name === "layer") showLayer(target.value === "walls" ? "type" : target.value);
  }
  const layers = { elevation: "Elevation", affluence: "Affluence", walls: "Walls" };
  const settings = controls(
    onchange,
    field("Paint", select("layer", layers, kept.brush.layer)),
    h("div.field", segmented("sign", { 1: "Add", "-1": "Take away" }, kept.brush.sign)),
    field("Radius", slider("radius", 50, 600, 10)),
    field("Strength", slider("strength", 0.05, 1, 0.05)),
  );
  const advice = "Drag to paint, and with Shift to pan. Districts are rebuilt; there is no undo.";
  return {
    panel: [settings, h("p.aside", advice)],
    press: (point) => !busy && (stroke = [point]),
    hover(point) {
      cursor = point;
      const isFar = (last) => Math.hypot(point[0] - last[0], point[1] - last[1]) > 10;
      if (point && stroke && !busy && stroke.length < 1000 && isFar(stroke.at(-1))) stroke.push(point);
      redraw();
    },
    async release() {
      const { layer, sign, radius, strength } = kept.brush;
      const points = stroke.map((point) => point.map((value) => +value.toFixed(1)));
      busy = true;
      try {
        await run(`${path}/strokes`, { layer, points, radius, amount: sign * strength }, () => go());
      } finally {
        [stroke, busy] = [null, false];
        redraw();
      }
    },
    draw(pen, toScreen) {
      const radius = kept.brush.radius / kept.view.scale;
      if (stroke) drawLine(pen, stroke.map(toScreen), "#0f6b6655", 2 * radius);
      if (!cursor || stroke) return;
      pen.beginPath();
      pen.arc(...toScreen(cursor), radius, 0, 2 * Math.PI);
      Object.assign(pen, { strokeStyle: "#0f6b66", fillStyle: "#0f6b6622", lineWidth: 2 }).fill();
      pen.stroke();
    },
  };
}

export function mapTab(page) {
  const { city, owned, kept } = page;
  const hasDistricts = session.user && city.info.generator?.layout === "voronoi";
  const tools = {
    about: ["About", aboutTool],
    ...(session.user && { plan: ["Plan", planTool] }),
    ...(hasDistricts && owned && { brush: ["Brush", brushTool] }),
  };
  const [panel, key] = [h("div"), h("div")];
  let tool = {};

  const map = cityMap(city, (kept.view ??= {}), {
    fill: () => (hasDistricts ? kept.fill : null),
    click: (point) => tool.click?.(point),
    press: (point) => tool.press?.(point),
    hover: (point) => tool.hover?.(point),
    release: () => tool.release(),
    draw(pen) {
      if (kept.plan?.found) drawPath(pen, kept.plan.points.map(map.toScreen));
      if (kept.plan?.found || tool.click) {
        kept.ends.forEach((end, i) => drawMarker(pen, map.toScreen(end), "AB"[i]));
      }
      tool.draw?.(pen, map.toScreen);
    },
  });

  const onchange = ({ target }) => showLayer(target.value);
  const fills = select("fill", FILLS, kept.fill, { onchange });

  function showLayer(layer) {
    kept.fill = fills.value = layer;
    fill(key, layer !== "type" && ramp(LAYER_COLORS, "Low", "High"));
    map.sharpen();
  }

  function choose(name) {
    kept.tool = map.element.dataset.tool = name;
    tool = tools[name][1](page, map.draw, showLayer);
    fill(panel, tool.panel);
    map.draw();
  }

  choose(kept.tool in tools ? kept.tool : "about");
  showLayer(kept.fill ?? "type");
  const names = Object.fromEntries(Object.entries(tools).map(([name, [text]]) => [name, text]));
  return h(
    "div.workspace",
    map.element,
    h(
      "section.card",
      session.user && segmented("tool", names, kept.tool, choose),
      panel,
      hasDistricts && h("div.foot", field("Colour by", fills), key),
    ),
  );
}
