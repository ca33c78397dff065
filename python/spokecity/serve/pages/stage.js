// A canvas that fills its box and follows the pointer, for the map and the 3D view.

import { button, h } from "./dom.js";

export const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

export const PATH_COLOR = "#d6204b";

/**
 * Places are [x, y] in CSS pixels. `on` has resize(), zoom(factor, place) and drag(dx, dy, other),
 * where `other` is true with Shift or any button but the first; and may have press(place, other),
 * hover(place) and release(place, wasClick).
 */
export function stage(label, on) {
  const canvas = h("canvas", { role: "img", "aria-label": label, tabindex: 0 });
  const size = () => [canvas.clientWidth, canvas.clientHeight];
  const zoom = (factor) => () => on.zoom(factor, size().map((side) => side / 2));
  const zoomer = (text, name, factor) => Object.assign(button(text, zoom(factor)), { ariaLabel: name });
  const buttons = h("div.zoom", zoomer("+", "Zoom in", 1.6), zoomer("−", "Zoom out", 1 / 1.6));
  const element = h("div.stage", canvas, buttons);
  const placeOf = (event) => [event.offsetX, event.offsetY];
  let held = null;

  canvas.oncontextmenu = (event) => event.preventDefault();
  canvas.onpointerdown = (event) => {
    canvas.setPointerCapture(event.pointerId);
    held = { last: placeOf(event), travel: 0, other: event.shiftKey || event.button > 0 };
    on.press?.(held.last, held.other);
  };
  canvas.onpointermove = (event) => {
    const place = placeOf(event);
    on.hover?.(place);
    if (!held) return;
    const [dx, dy] = [place[0] - held.last[0], place[1] - held.last[1]];
    Object.assign(held, { last: place, travel: held.travel + Math.hypot(dx, dy) });
    on.drag(dx, dy, held.other);
  };
  canvas.onpointerleave = () => on.hover?.(null);
  canvas.onpointerup = canvas.onpointercancel = (event) => {
    if (held) on.release?.(held.last, event.type === "pointerup" && held.travel < 5 && !held.other);
    held = null;
  };
  canvas.onwheel = (event) => {
    event.preventDefault();
    on.zoom(Math.exp(-clamp(event.deltaY * (event.deltaMode ? 30 : 1), -200, 200) / 400), placeOf(event));
  };
  canvas.onkeydown = (event) => {
    const step = { ArrowLeft: [40, 0], ArrowRight: [-40, 0], ArrowUp: [0, 40], ArrowDown: [0, -40] }[event.key];
    if (!step) return;
    event.preventDefault();
    on.drag(...step, event.shiftKey);
    on.release?.(null, false);
  };
  new ResizeObserver(() => {
    if (!canvas.clientWidth) return;
    [canvas.width, canvas.height] = size().map((side) => Math.round(side * devicePixelRatio));
    on.resize();
  }).observe(canvas);

  /** Cleared, in CSS pixels. */
  function context() {
    const pen = canvas.getContext("2d");
    pen.resetTransform();
    pen.clearRect(0, 0, canvas.width, canvas.height);
    pen.scale(devicePixelRatio, devicePixelRatio);
    return Object.assign(pen, { lineCap: "round", lineJoin: "round", imageSmoothingQuality: "high" });
  }

  /** Shows that the server is at work, until the promise settles. */
  async function waitFor(promise) {
    element.ariaBusy = true;
    return promise.finally(() => (element.ariaBusy = false));
  }

  return { element, canvas, size, context, waitFor };
}

/** A null among the places is a gap. */
export function drawLine(pen, places, color, width) {
  pen.beginPath();
  places.forEach((place, i) => place && (places[i - 1] || pen.moveTo(...place), pen.lineTo(...place)));
  Object.assign(pen, { strokeStyle: color, lineWidth: width }).stroke();
}

export function drawPath(pen, places) {
  drawLine(pen, places, "#fff", 7);
  drawLine(pen, places, PATH_COLOR, 3.5);
}

export function drawMarker(pen, place, text, color = PATH_COLOR) {
  pen.beginPath();
  pen.arc(...place, 11, 0, 2 * Math.PI);
  Object.assign(pen, { fillStyle: color, strokeStyle: "#fff", lineWidth: 2.5 }).fill();
  pen.stroke();
  const font = "bold 12px system-ui, sans-serif";
  Object.assign(pen, { fillStyle: "#fff", font, textAlign: "center", textBaseline: "middle" });
  pen.fillText(text, place[0], place[1] + 1);
}

export const ramp = (colors, low, high) =>
  h(
    "div.ramp",
    h("div", { style: { background: `linear-gradient(to right, ${colors})` } }),
    h("small", low),
    h("small", high),
  );
