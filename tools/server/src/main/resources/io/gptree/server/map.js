// Keeps the page in step with its address. Every action changes the address, and then shows what that says.
import { get, urlOf } from "./api.js";
import * as canvas from "./canvas.js";
import * as panel from "./panel.js";
import * as address from "./state.js";

const MOST_HERE = 20;
const NEAREST = 5;
const WORLD = [-180, -85, 180, 85];

const [controls, all, retry] = ["controls", "all", "retry"].map((id) => panel.find(id, HTMLElement));
const collection = panel.find("collection", HTMLSelectElement);
const filter = panel.find("filter", HTMLInputElement);
/** @type {Map<string, number[]>} */
const extents = new Map();
let showing = new AbortController();
let drawnUrl = "";
let failure = "";
const busy = { map: false, panel: false };

/** @param {Partial<typeof busy>} changes */
function report(changes) {
  Object.assign(busy, changes);
  const drawn = canvas.isThinned()
    ? "Thinned to fit, so dense places may look light. Zoom in for every feature."
    : "Every feature in view is drawn.";
  panel.say(failure || (busy.map || busy.panel ? "Loading…" : drawn), failure !== "");
}

/** @param {unknown} error */
function fail(error) {
  failure = error instanceof Error ? error.message : String(error);
  report({});
}

/** @param {AbortSignal} signal */
async function listCollections(signal) {
  /** @type {{collections: {id: string, extent?: {spatial?: {bbox: number[][]}}}[]}} */
  const { collections } = await get("collections", signal);
  if (collections.length === 0) {
    throw new Error("The server has no collection yet.");
  }
  for (const { id, extent } of collections) {
    extents.set(id, extent?.spatial?.bbox[0] ?? WORLD);
  }
  collection.replaceChildren(...collections.map(({ id }) => new Option(id, id)));
}

/**
 * @param {State} state
 * @param {AbortSignal} signal
 */
async function draw(state, signal) {
  const url = urlOf(state, "tiles/{z}/{x}/{y}.mvt", { fields: "" });
  if (url !== drawnUrl) {
    drawnUrl = "";
    canvas.clear();
    panel.showCollection({}, "");
    /** @type {{properties: Fields}} */
    const schema = await get(urlOf({ collection: state.collection }, "queryables"), signal);
    panel.showCollection(schema.properties, url);
    // A bad filter is refused here once, and not by every tile.
    await get(urlOf(state, "tilejson.json"), signal);
    canvas.draw(url, fail);
    drawnUrl = url;
  }
}

/**
 * @param {State} state
 * @param {number[]} click
 * @param {AbortSignal} signal
 */
async function look(state, click, signal) {
  const [longitude, latitude, reach] = click;
  /** @param {Record<string, string>} parameters */
  const nearest = async (parameters) => {
    const url = urlOf(state, "nearest", { point: `${longitude},${latitude}`, ...parameters, geometry: "false" });
    /** @type {{features: Neighbour[]}} */
    const { features } = await get(url, signal);
    return { url, features };
  };
  const here = await nearest({ k: `${MOST_HERE}`, within: `${reach}` });
  const around = await nearest({ k: `${here.features.length + NEAREST}` });
  around.features.splice(0, here.features.length);
  canvas.highlight(click, ...[here, around].map(({ features }) => features.map(({ id }) => id)));
  panel.showAnswer(here, around);
}

async function show() {
  showing.abort();
  showing = new AbortController();
  const { signal } = showing;
  drawnUrl = failure ? "" : drawnUrl;
  failure = "";
  report({ panel: true });
  panel.showHint("Click the map, or press Enter on it, for what is there and what is nearest.");
  try {
    if (extents.size === 0) {
      await listCollections(signal);
    }
    address.replace({ collection: address.read().collection ?? collection.options[0].value });
    const state = address.read();
    collection.value = state.collection ?? "";
    filter.value = state.filter;
    canvas.highlight(state.click);
    if (state.view) {
      canvas.moveTo(state.view);
    } else {
      canvas.fit(extents.get(collection.value) ?? WORLD);
    }
    await draw(state, signal);
    if (state.click) {
      await look(state, state.click, signal);
    }
  } catch (error) {
    if (!signal.aborted) {
      fail(error);
    }
  }
  if (!signal.aborted) {
    report({ panel: false });
  }
}

/**
 * What has been typed counts, with or without Enter.
 * @param {Partial<State>} changes
 */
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
collection.addEventListener("change", () =>
  go({
    collection: collection.value,
    filter: "",
    view: canvas.shows(extents.get(collection.value) ?? WORLD) ? canvas.currentView() : null,
  }),
);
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
