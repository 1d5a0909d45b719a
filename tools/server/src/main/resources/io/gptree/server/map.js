"use strict";

const NEAREST = 5;
const [controls, collection, filter, notice, answer] =
  ["controls", "collection", "filter", "status", "answer"].map((id) => document.getElementById(id));
const map = L.map("map", { preferCanvas: true, maxZoom: 22, zoomSnap: 0.25 }).setView([0, 0], 1);
const shown = layer("#3069b0", 1);
const nearest = layer("#e08600", 3);
const here = layer("#c2255c", 3);
const extents = new Map();
let drawing = new AbortController();
let asking = new AbortController();

function layer(color, weight) {
  return L.geoJSON(null, {
    interactive: false,
    style: { color, weight, fillOpacity: 0.15 },
    pointToLayer: (feature, place) => L.circleMarker(place, { radius: 2 + weight, interactive: false }),
  }).addTo(map);
}

// Whatever comes from the data goes in as a text node, never as markup.
function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

// An id may be past what a JavaScript number holds, so such a one is kept as it was written.
function exactly(key, value, context) {
  return Number.isInteger(value) && !Number.isSafeInteger(value) && context ? context.source : value;
}

async function get(url, signal) {
  const response = await fetch(url, { signal });
  const body = JSON.parse(await response.text(), exactly);
  if (!response.ok) {
    throw new Error(body.description);
  }
  return body;
}

function ask(route, parameters, signal) {
  const query = new URLSearchParams(filter.value.trim() ? { ...parameters, filter: filter.value } : parameters);
  return get(`collections/${encodeURIComponent(collection.value)}/${route}?${query}`, signal);
}

function say(text, failed) {
  notice.textContent = text;
  notice.classList.toggle("failed", failed);
}

function fail(error) {
  if (error.name !== "AbortError") {
    say(error.message, true);
  }
}

async function draw() {
  drawing.abort();
  drawing = new AbortController();
  const page = await ask("items", { bbox: map.getBounds().toBBoxString(), fields: "" }, drawing.signal);
  shown.clearLayers().addData(page).bringToBack();
  const [returned, matched] = [page.numberReturned, page.numberMatched].map((count) => count.toLocaleString("en"));
  say(returned === matched ? `${matched} in view` : `${returned} of ${matched} in view; zoom in for all`, false);
}

function describe(feature, measured) {
  const { distance, ...others } = feature.properties;
  const properties = measured ? others : feature.properties;
  const away = distance < 10000 ? `${Math.round(distance)} m` : `${Math.round(distance / 1000)} km`;
  const rows = Object.entries(properties).filter(([, value]) => value !== null).map(([name, value]) =>
    element("tr", element("th", name), element("td", typeof value === "object" ? JSON.stringify(value) : value)));
  const title = `${properties.name ?? feature.id}${measured ? `, ${away}` : ""}`;
  const details = element("details", element("summary", title), element("table", ...rows));
  details.open = !measured;
  return details;
}

function section(title, found, measured) {
  const entries = found.features.map((feature) => describe(feature, measured));
  return element("section", element("h2", title), ...(entries.length ? entries : ["Nothing"]));
}

async function look({ lng, lat }) {
  asking.abort();
  asking = new AbortController();
  const point = `${lng.toFixed(7)},${lat.toFixed(7)}`;
  const [at, near] = await Promise.all([
    ask("at", { point }, asking.signal),
    ask("nearest", { point, k: NEAREST }, asking.signal),
  ]);
  nearest.clearLayers().addData(near);
  here.clearLayers().addData(at);
  answer.replaceChildren(section("Here", at, false), section("Nearest", near, true));
}

function forget() {
  asking.abort();
  [shown, nearest, here].forEach((drawn) => drawn.clearLayers());
  answer.querySelectorAll("section").forEach((old) => old.remove());
}

function choose() {
  forget();
  filter.value = "";
  const [west, south, east, north] = extents.get(collection.value) ?? [-180, -85, 180, 85];
  map.fitBounds([[south, west], [north, east]], { animate: false, maxZoom: 18 });
  return draw();
}

async function start() {
  for (const { id, extent } of (await get("collections")).collections) {
    extents.set(id, extent?.spatial.bbox[0]);
    collection.append(new Option(id, id));
  }
  map.on("moveend", () => draw().catch(fail));
  map.on("click", (event) => look(event.latlng).catch(fail));
  collection.addEventListener("change", () => choose().catch(fail));
  controls.addEventListener("submit", (event) => {
    event.preventDefault();
    forget();
    draw().catch(fail);
  });
  await choose();
}

start().catch(fail);
