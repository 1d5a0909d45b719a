// The types that the map's scripts share. Only the type checker reads this file.

/** What the page's script of OpenLayers defines. */
declare const ol: typeof import("ol/dist/ol.js").default;

/** What the page shows, as its address holds it. */
interface State {
  collection: string | null;
  filter: string;
  /** A longitude, a latitude and a zoom. */
  view: number[] | null;
  /** A longitude, a latitude and its reach in metres. */
  click: number[] | null;
}

type Id = string | number;

interface Neighbour {
  id: Id;
  properties: { distance: number; [field: string]: unknown };
}

/** Features, and the address that gave them. */
interface Answer {
  url: string;
  features: Neighbour[];
}

/** The properties of a JSON Schema. */
type Fields = Record<string, { type?: string; format?: string }>;
