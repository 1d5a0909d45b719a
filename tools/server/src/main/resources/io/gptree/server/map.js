// Keeps the page in step with its address. Every action changes the address, and then shows what that says.
import { get, urlOf } from "./api.js";
import * as canvas from "./canvas.js";
import * as panel from "./panel.js";
import * as address from "./state.js";

const MOST_HERE = 20;
const NEAREST = 5;
const WORLD = [-180, -85, 180, 85];

const [controls, collection, filter, all, retry] =
  ["controls", "collection", "filter", "all", "retry"].map((id) => document.getElementById(id));
const extents = new Map();
let showing = new AbortController();
let drawnUrl = null;
let failure = null;
const busy = { map: false, panel: false };

function report(changes) {
  Object.assign(busy, changes);
  const drawn = canvas.isThinned()
    ? "Thinned to fit, so dense places may look light. Zoom in for every feature."
    : "Every feature in view is drawn.";
  panel.say(failure?.message ?? (busy.map || busy.panel ? "Loading…" : drawn), failure !== null);
}

function fail(error) {
  failure = error;
  report({});
}

async function listCollections(signal) {
  const { collections } = await get("collections", signal);
  if (collections.length === 0) {
    throw new Error("The server has no collection yet.");
  }
  collections.forEach(({ id, extent }) => extents.set(id, extent?.spatial?.bbox[0] ?? WORLD));
  collection.replaceChildren(...collections.map(({ id }) => new Option(id, id)));
}

async function draw(state, signal) {
  const url = urlOf(state, "tiles/{z}/{x}/{y}.mvt", { fields: "" });
  if (url !== drawnUrl) {
    drawnUrl = null;
    canvas.draw(null);
    panel.showCollection({}, "");
    panel.showCollection((await get(urlOf({ collection: state.collection }, "queryables"), signal)).properties, url);
    // A bad filter is refused here once, and not by every tile.
    await get(urlOf(state, "tilejson.json"), signal);
    canvas.draw(url, fail);
    drawnUrl = url;
  }
}

async function look(state, signal) {
  const [longitude, latitude, reach] = state.click;
  const nearest = async (parameters) => {
    const url = urlOf(state, "nearest", { point: `${longitude},${latitude}`, ...parameters, geometry: false });
    return { url, features: (await get(url, signal)).features };
  };
  const here = await nearest({ k: MOST_HERE, within: reach });
  const around = await nearest({ k: here.features.length + NEAREST });
  around.features.splice(0, here.features.length);
  canvas.highlight(state.click, ...[here, around].map(({ features }) => features.map(({ id }) => id)));
  panel.showAnswer(here, around);
}

async function show() {
  showing.abort();
  const { signal } = (showing = new AbortController());
  drawnUrl = failure ? null : drawnUrl;
  failure = null;
  report({ panel: true });
  panel.showHint("Click the map, or press Enter on it, for what is there and what is nearest.");
  try {
    if (extents.size === 0) {
      await listCollections(signal);
    }
    address.replace({ collection: address.read().collection ?? collection.options[0].value });
    const state = address.read();
    collection.value = state.collection;
    filter.value = state.filter;
    canvas.highlight(state.click);
    if (state.view) {
      canvas.moveTo(state.view);
    } else {
      canvas.fit(extents.get(state.collection) ?? WORLD);
    }
    await draw(state, signal);
    if (state.click) {
      await look(state, signal);
    }
  } catch (error) {
    failure = signal.aborted ? failure : error;
  }
  if (!signal.aborted) {
    report({ panel: false });
  }
}

/** What has been typed counts, with or without Enter. */
function go(changes) {
  address.push({ filter: filter.value.trim(), view: canvas.currentView(), ...changes });
  show();
}

function applyFilter() {
  if (filter.value.trim() !== address.read().filter) {
    go({});
  }
}

canvas.listen({
  onPick: (click) => go({ click }),
  onMove: () => extents.size > 0 && address.replace({ view: canvas.currentView() }),
  onBusy: (isBusy) => report({ map: isBusy }),
});
collection.addEventListener("change", () => go({
  collection: collection.value,
  filter: "",
  view: canvas.shows(extents.get(collection.value)) ? canvas.currentView() : null,
}));
controls.addEventListener("submit", (event) => {
  event.preventDefault();
  applyFilter();
});
filter.addEventListener("change", applyFilter);
filter.addEventListener("input", () => filter.value === "" && applyFilter());
all.addEventListener("click", () => go({ view: null }));
retry.addEventListener("click", show);
window.addEventListener("popstate", show);
show();
