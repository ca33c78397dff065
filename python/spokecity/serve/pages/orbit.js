// The 3D view: frames from the server's renderer, small and plain while the camera moves.

import { coalesced, query, request, session } from "./api.js";
import { button, fill, h, logInTo, number, segmented } from "./dom.js";
import { clamp, drawMarker, drawPath, ramp, stage } from "./stage.js";

const CHANNELS = { color: "Colour", depth: "Depth", labels: "Labels" };

/** To pixels of the frame, or null behind its camera. */
function project({ world_from_camera: pose, K }, point) {
  const along = (axis) => point.reduce((sum, v, i) => sum + (v - pose[i][3]) * pose[i][axis], 0);
  const [x, y, z] = [0, 1, 2].map(along);
  return z > 0.5 ? [(K[0][0] * x) / z + K[0][2] + 0.5, (K[1][1] * y) / z + K[1][2] + 0.5] : null;
}

function legendOf({ depth, classes }) {
  if (depth) return ramp(depth.colors, `${number(depth.near)} m`, `${number(depth.far)} m or more`);
  const entry = ([name, background]) => h("li", h("i", { style: { background } }), name);
  return classes && h("ul.legend", Object.entries(classes).map(entry));
}

export function orbitTab({ city, path, kept }) {
  if (!session.user) return h("div.empty", logInTo("see the city in 3D"));
  const [east, north] = city.info.offset;
  const side = Math.max(...city.info.size);
  const home = { east, north, distance: clamp(side * 0.8, 60, 5000), heading: 30, pitch: -30 };
  const camera = (kept.camera ??= { ...home, channel: "color" });
  const legend = h("div");
  let [frame, draft, timer] = [null, true, null];

  function draw() {
    if (!frame) return;
    const [pen, [width, height]] = [context(), size()];
    pen.drawImage(frame.image, 0, 0, width, height);
    if (!kept.plan?.found) return;
    const scale = width / frame.image.width;
    const places = kept.plan.points.map((point) => project(frame, point)?.map((v) => v * scale));
    drawPath(pen, places);
    [places[0], places.at(-1)].forEach((place, i) => place && drawMarker(pen, place, "AB"[i]));
  }

  const render = coalesced(async () => {
    if (!element.isConnected) return;
    const [across, down] = size();
    const scale = Math.min(draft ? 0.5 : devicePixelRatio, 1600 / across, 1600 / down);
    const [width, height] = [across, down].map((pixels) => Math.max(16, Math.round(pixels * scale)));
    const asked = query({ ...camera, width, height, draft });
    const response = await waitFor(request("GET", `${path}/frame.jpg${asked}`));
    const image = await createImageBitmap(await response.blob());
    frame = { image, ...JSON.parse(response.headers.get("Spokecity-Frame")) };
    fill(legend, legendOf(frame));
    draw();
  });

  function change(what) {
    Object.assign(camera, what);
    draft = true;
    render();
    clearTimeout(timer);
    timer = setTimeout(() => ((draft = false), render()), 300);
  }

  const { element, size, context, waitFor } = stage(`3D view of ${city.name}`, {
    resize: () => (draw(), change()),
    zoom: (factor) => change({ distance: clamp(camera.distance / factor, 10, 100_000) }),
    drag(dx, dy, pans) {
      const { heading, pitch, distance } = camera;
      if (!pans) {
        return change({ heading: (heading + dx / 4) % 360, pitch: clamp(pitch - dy / 5, -90, -2) });
      }
      const [sin, cos] = [Math.sin, Math.cos].map((part) => part((heading * Math.PI) / 180));
      const step = distance / size()[0];
      change({
        east: clamp(camera.east + (dy * sin - dx * cos) * step, east - side, east + side),
        north: clamp(camera.north + (dy * cos + dx * sin) * step, north - side, north + side),
      });
    },
  });
  element.dataset.waiting = "Building the scene…";
  return h(
    "div.workspace",
    element,
    h(
      "section.card",
      segmented("channel", CHANNELS, camera.channel, (channel) => change({ channel })),
      legend,
      h("p.aside", "Drag to orbit, and with Shift to pan. Scroll to come closer."),
      kept.plan?.found && h("p.aside", "The planned path shows through whatever is in front of it."),
      h("div.foot", button("Reset view", () => change(home))),
    ),
  );
}
