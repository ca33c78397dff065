// A map that pans and zooms: the stored overview at once, and over it what the server draws.

import { coalesced, query, request, session } from "./api.js";
import { h, number } from "./dom.js";
import { clamp, stage } from "./stage.js";

const picture = async (path) => createImageBitmap(await (await request("GET", path)).blob());

/**
 * `view` is {east, north, scale} in metres and metres a pixel, and is filled in if it is empty.
 * `tool` has draw(pen), and may have fill(), click(point), and press(point), hover(point) and
 * release(), between which it has the pointer if `press` returned true.
 */
export function cityMap(city, view, tool) {
  const path = `/cities/${city.id}`;
  const [east, north] = city.info.offset;
  const side = Math.max(...city.info.size, 100);
  const overview = { box: [east - side / 2, north - side / 2, east + side / 2, north + side / 2] };
  const bar = h("div.scale");
  let [detail, timer, captured] = [null, null, false];

  function toWorld([x, y]) {
    const [width, height] = size();
    return [view.east + (x - width / 2) * view.scale, view.north - (y - height / 2) * view.scale];
  }

  function toScreen([e, n]) {
    const [width, height] = size();
    return [width / 2 + (e - view.east) / view.scale, height / 2 - (n - view.north) / view.scale];
  }

  function draw() {
    if (!view.scale) return;
    const pen = context();
    for (const { image, box } of [overview, detail].filter((layer) => layer?.image)) {
      const [across, up] = [box[2] - box[0], box[3] - box[1]];
      pen.drawImage(image, ...toScreen([box[0], box[3]]), across / view.scale, up / view.scale);
    }
    tool.draw(pen);
    const power = 10 ** Math.floor(Math.log10(140 * view.scale));
    const metres = [5, 2, 1].map((step) => step * power).find((step) => step <= 140 * view.scale);
    bar.textContent = metres < 1000 ? `${number(metres)} m` : `${number(metres / 1000)} km`;
    bar.style.width = `${metres / view.scale}px`;
  }

  const sharpen = coalesced(async () => {
    if (!session.user || !element.isConnected || !view.scale) return;
    const [width, height] = size();
    const box = [...toWorld([0, height]), ...toWorld([width, 0])].map((edge) => +edge.toFixed(2));
    const asked = {
      bare: true,
      window: box,
      width: clamp(canvas.width, 200, 4000),
      text_scale: clamp(1050 / width, 0.25, 2.5).toFixed(2),
      district_fill: tool.fill?.(),
    };
    detail = { image: await waitFor(picture(`${path}/map.png${query(asked)}`)), box };
    draw();
  });

  function moved() {
    view.east = clamp(view.east, overview.box[0], overview.box[2]);
    view.north = clamp(view.north, overview.box[1], overview.box[3]);
    draw();
    clearTimeout(timer);
    timer = setTimeout(sharpen, 200);
  }

  const { element, canvas, size, context, waitFor } = stage(`Map of ${city.name}`, {
    resize() {
      const fits = size().map((pixels, axis) => Math.max(city.info.size[axis], 100) / pixels);
      if (!view.scale) Object.assign(view, { east, north, scale: Math.max(...fits) * 1.04 });
      moved();
    },
    zoom(factor, place) {
      const before = toWorld(place);
      view.scale = clamp(view.scale / factor, 0.1, side / 200);
      const after = toWorld(place);
      view.east += before[0] - after[0];
      view.north += before[1] - after[1];
      moved();
    },
    press: (place, other) => (captured = !other && tool.press?.(toWorld(place))),
    hover: (place) => tool.hover?.(place && toWorld(place)),
    drag(dx, dy) {
      if (captured) return;
      view.east -= dx * view.scale;
      view.north += dy * view.scale;
      moved();
    },
    release(place, wasClick) {
      if (captured) tool.release();
      else if (wasClick) tool.click?.(toWorld(place));
      captured = false;
    },
  });

  element.append(bar);
  picture(`${path}/overview.jpg?revision=${city.revision}`).then((image) => {
    overview.image = image;
    draw();
  });
  return { element, draw, sharpen, toScreen };
}
