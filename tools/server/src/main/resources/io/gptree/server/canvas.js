// The map itself, drawn by OpenLayers. Outside this file, places are in longitude and latitude.
import { send } from "./api.js";

const { Circle, Fill, Stroke, Style } = ol.style;
const MAX_LATITUDE = 85;
const REACH_PIXELS = 6;

/**
 * @param {string} role
 * @param {number} width
 * @param {number} zIndex
 */
function styleOf(role, width, zIndex) {
  const color = getComputedStyle(document.body).getPropertyValue(`--${role}`).trim();
  const image = new Circle({ radius: 1 + 1.5 * width, fill: new Fill({ color }) });
  return new Style({ stroke: new Stroke({ color, width }), fill: new Fill({ color: `${color}26` }), image, zIndex });
}

const styles = { feature: styleOf("feature", 0.8, 0), nearest: styleOf("nearest", 3, 1), here: styleOf("here", 3, 2) };
/** @type {Map<string, import("ol/style/Style.js").default>} */
let picked = new Map();

/**
 * A tile holds a large id as a rounded number.
 * @param {Id} id
 */
function keyOf(id) {
  return String(/^-?\d+$/.test(String(id)) ? Number(id) : id);
}

/**
 * An id that is no natural number is a tile's only property.
 * @param {import("ol/Feature.js").FeatureLike} feature
 */
function idOf(feature) {
  return feature.getId() ?? Object.entries(feature.getProperties()).find(([name]) => name !== "layer")?.[1];
}

const tiles = new ol.layer.VectorTile({ style: (feature) => picked.get(keyOf(idOf(feature))) ?? styles.feature });
const mark = new ol.Feature();
const marks = new ol.layer.Vector({
  source: new ol.source.Vector({ features: [mark] }),
  style: new Style({ image: new Circle({ radius: REACH_PIXELS, stroke: new Stroke({ color: "#1d2733", width: 2 }) }) }),
});
const view = new ol.View({ center: [0, 0], zoom: 0, maxZoom: 24, multiWorld: true });
const map = new ol.Map({
  target: "map",
  view,
  layers: [tiles, marks],
  controls: [new ol.control.Zoom(), new ol.control.ScaleLine()],
});

/** @param {number[]} point */
function rounded(point) {
  return ol.proj.toLonLat(point).map((degrees) => Number(degrees.toFixed(7)));
}

/** @param {number[]} box */
function projected([west, south, east, north]) {
  const [low, high] = [south, north].map((latitude) => Math.max(-MAX_LATITUDE, Math.min(MAX_LATITUDE, latitude)));
  return ol.proj.transformExtent([west, low, east, high], "EPSG:4326", "EPSG:3857");
}

export function currentView() {
  const { center, zoom } = view.getState();
  return [...rounded(center), Number(zoom.toFixed(2))];
}

/** @param {number[]} view */
export function moveTo([longitude, latitude, zoom]) {
  view.setCenter(ol.proj.fromLonLat([longitude, latitude]));
  view.setZoom(zoom);
}

/** @param {number[]} box */
export function fit(box) {
  view.fit(projected(box), { maxZoom: 18, padding: [16, 16, 16, 16] });
}

/** @param {number[]} box */
export function shows(box) {
  return ol.extent.intersects(view.calculateExtent(), projected(box));
}

/**
 * Takes the click, or null, and the ids to pick out.
 * @param {number[] | null} click
 * @param {Id[]} here
 * @param {Id[]} nearest
 */
export function highlight(click, here = [], nearest = []) {
  mark.setGeometry(click ? new ol.geom.Point(ol.proj.fromLonLat(click.slice(0, 2))) : undefined);
  if (picked.size + here.length + nearest.length > 0) {
    picked = new Map(nearest.map((id) => [keyOf(id), styles.nearest]));
    for (const id of here) {
      picked.set(keyOf(id), styles.here);
    }
    tiles.changed();
  }
}

/** @type {{zoom: number, extent: number[]}[]} */
let thinnedTiles = [];

/**
 * Draws the tiles of a template. Each that fails is told to a callback, unless others are drawn by then.
 * @param {string} url
 * @param {(error: unknown) => void} onFailure
 */
export function draw(url, onFailure) {
  const format = new ol.format.MVT();
  const source = new ol.source.VectorTile({ format, url, maxZoom: 24, tileSize: 256 });
  /** @type {typeof thinnedTiles} */
  const thinned = [];
  source.setTileLoadFunction((anyTile, tileUrl) => {
    const tile = /** @type {import("ol/VectorTile.js").default<import("ol/render/Feature.js").default>} */ (anyTile);
    tile.setLoader(async (extent, _resolution, featureProjection) => {
      try {
        const response = await send(tileUrl);
        if (response.headers.has("GPTree-Thinned")) {
          thinned.push({ zoom: tile.getTileCoord()[0], extent });
        }
        tile.setFeatures(format.readFeatures(await response.arrayBuffer(), { extent, featureProjection }));
      } catch (error) {
        tile.onError();
        if (source === tiles.getSource()) {
          onFailure(error);
        }
      }
    });
  });
  thinnedTiles = thinned;
  tiles.setSource(source);
}

export function clear() {
  thinnedTiles = [];
  tiles.setSource(null);
}

/** Whether a tile that is in view leaves features out. */
export function isThinned() {
  const source = tiles.getSource();
  const zoom = source?.getTileGrid()?.getZForResolution(view.getState().resolution, source.zDirection);
  const inView = ol.extent.wrapAndSliceX(view.calculateExtent(), view.getProjection());
  return thinnedTiles.some(
    (tile) => tile.zoom === zoom && inView.some((part) => ol.extent.intersects(tile.extent, part)),
  );
}

/**
 * A click is a place, and how many metres a finger's or a pointer's width is there.
 * @param {number[]} point
 */
function clickAt(point) {
  const metres = REACH_PIXELS * ol.proj.getPointResolution("EPSG:3857", view.getState().resolution, point);
  return [...rounded(point), Number(metres.toPrecision(2))];
}

/** @param {{onPick(click: number[]): void, onMove(): void, onBusy(isBusy: boolean): void}} listeners */
export function listen({ onPick, onMove, onBusy }) {
  map.on("singleclick", (event) => onPick(clickAt(event.coordinate)));
  map.getTargetElement().addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target === event.currentTarget) {
      onPick(clickAt(view.getState().center));
    }
  });
  map.on("moveend", onMove);
  map.on("loadstart", () => onBusy(true));
  map.on("rendercomplete", () => onBusy(false));
}
