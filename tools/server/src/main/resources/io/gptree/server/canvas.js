// The map itself, drawn by OpenLayers. Outside this file, places are in longitude and latitude.
import { send } from "./api.js";

const { Circle, Fill, Stroke, Style } = ol.style;
const MAX_LATITUDE = 85;
const REACH_PIXELS = 6;

function styleOf(role, width, zIndex) {
  const color = getComputedStyle(document.body).getPropertyValue(`--${role}`).trim();
  const image = new Circle({ radius: 1 + 1.5 * width, fill: new Fill({ color }) });
  return new Style({ stroke: new Stroke({ color, width }), fill: new Fill({ color: `${color}26` }), image, zIndex });
}

const styles = { feature: styleOf("feature", 0.8, 0), nearest: styleOf("nearest", 3, 1), here: styleOf("here", 3, 2) };
let roles = new Map();

// A tile holds a large id as a rounded number, and any id that is no natural number as its only property.
const keyOf = (id) => String(/^-?\d+$/.test(id) ? Number(id) : id);
const idOf = (feature) => feature.getId() ?? Object.entries(feature.getProperties()).find(([name]) => name !== "layer")?.[1];

const tiles = new ol.layer.VectorTile({ style: (feature) => styles[roles.get(keyOf(idOf(feature))) ?? "feature"] });
const mark = new ol.Feature();
const marks = new ol.layer.Vector({
  source: new ol.source.Vector({ features: [mark] }),
  style: new Style({ image: new Circle({ radius: REACH_PIXELS, stroke: new Stroke({ color: "#1d2733", width: 2 }) }) }),
});
const view = new ol.View({ center: [0, 0], zoom: 0, maxZoom: 24, multiWorld: true });
const map = new ol.Map({ target: "map", view, layers: [tiles, marks], controls: [new ol.control.Zoom(), new ol.control.ScaleLine()] });

function rounded(point) {
  return ol.proj.toLonLat(point).map((degrees) => Number(degrees.toFixed(7)));
}

function projected([west, south, east, north]) {
  const onMap = (latitude) => Math.max(-MAX_LATITUDE, Math.min(MAX_LATITUDE, latitude));
  return ol.proj.transformExtent([west, onMap(south), east, onMap(north)], "EPSG:4326", "EPSG:3857");
}

export function currentView() {
  return [...rounded(view.getCenter()), Number(view.getZoom().toFixed(2))];
}

export function moveTo([longitude, latitude, zoom]) {
  view.setCenter(ol.proj.fromLonLat([longitude, latitude]));
  view.setZoom(zoom);
}

export function fit(box) {
  view.fit(projected(box), { maxZoom: 18, padding: [16, 16, 16, 16] });
}

export function shows(box) {
  return ol.extent.intersects(view.calculateExtent(), projected(box));
}

/** Takes the click, or null, and the ids to pick out. */
export function highlight(click, here = [], nearest = []) {
  mark.setGeometry(click ? new ol.geom.Point(ol.proj.fromLonLat(click.slice(0, 2))) : undefined);
  if (roles.size + here.length + nearest.length > 0) {
    roles = new Map([...nearest.map((id) => [keyOf(id), "nearest"]), ...here.map((id) => [keyOf(id), "here"])]);
    tiles.changed();
  }
}

const thinned = new WeakMap();

/** Draws the tiles of a template, or with null, none. Each that fails is told to a callback, unless others are drawn by then. */
export function draw(url, onFailure) {
  const format = new ol.format.MVT();
  const source = url && new ol.source.VectorTile({ format, url, maxZoom: 24, tileSize: 256 });
  source?.setTileLoadFunction((tile, tileUrl) => tile.setLoader(async (extent, resolution, featureProjection) => {
    try {
      const response = await send(tileUrl);
      if (response.headers.has("GPTree-Thinned")) {
        thinned.get(source).push({ zoom: tile.getTileCoord()[0], extent });
      }
      tile.setFeatures(format.readFeatures(await response.arrayBuffer(), { extent, featureProjection }));
    } catch (error) {
      tile.onError();
      if (source === tiles.getSource()) {
        onFailure(error);
      }
    }
  }));
  if (source) {
    thinned.set(source, []);
  }
  tiles.setSource(source);
}

/** Whether a tile that is in view leaves features out. */
export function isThinned() {
  const source = tiles.getSource();
  const zoom = source?.getTileGrid().getZForResolution(view.getResolution(), source.zDirection);
  const inView = ol.extent.wrapAndSliceX(view.calculateExtent(), view.getProjection());
  return (thinned.get(source) ?? []).some((tile) => tile.zoom === zoom && inView.some((part) => ol.extent.intersects(tile.extent, part)));
}

/** A click is a place, and how many metres a finger's or a pointer's width is there. */
function clickAt(point) {
  const metres = REACH_PIXELS * ol.proj.getPointResolution("EPSG:3857", view.getResolution(), point);
  return [...rounded(point), Number(metres.toPrecision(2))];
}

export function listen({ onPick, onMove, onBusy }) {
  map.on("singleclick", (event) => onPick(clickAt(event.coordinate)));
  map.getTargetElement().addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target === event.currentTarget) {
      onPick(clickAt(view.getCenter()));
    }
  });
  map.on("moveend", onMove);
  map.on("loadstart", () => onBusy(true));
  map.on("rendercomplete", () => onBusy(false));
}
