// The side panel. Whatever comes from the data goes in as a text node, never as markup.

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 */
export function find(id, kind) {
  const found = document.getElementById(id);
  if (found instanceof kind) {
    return found;
  }
  throw new Error(`The page lacks its ${id}.`);
}

const [notice, retry, answer, fields, tiles] = ["status", "retry", "answer", "fields", "tiles"].map((id) =>
  find(id, HTMLElement),
);

/**
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T} tag
 * @param {(Node | string)[]} children
 */
function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/**
 * @param {string} name
 * @param {unknown} value
 */
function row(name, value) {
  return element(
    "tr",
    element("th", name),
    element("td", typeof value === "object" ? JSON.stringify(value) : String(value)),
  );
}

/**
 * @param {string} text
 * @param {boolean} failed
 */
export function say(text, failed) {
  notice.textContent = text;
  notice.classList.toggle("failed", failed);
  retry.hidden = !failed;
}

/**
 * @param {Fields} schemas
 * @param {string} tilesUrl
 */
export function showCollection(schemas, tilesUrl) {
  fields.replaceChildren(
    ...Object.entries(schemas).map(([name, { type, format }]) =>
      row(name, type === "string" ? (format ?? "text") : type),
    ),
  );
  tiles.textContent = tilesUrl;
}

/** @param {string} text */
export function showHint(text) {
  answer.replaceChildren(element("p", text));
}

/**
 * @param {Neighbour} feature
 * @param {boolean} isOpen
 */
function describe({ id, properties: { distance, ...properties } }, isOpen) {
  const away = distance < 10000 ? `${Math.round(distance)} m` : `${Math.round(distance / 1000)} km`;
  const title = `${properties.name ?? id}${distance > 0 ? `, ${away}` : ""}`;
  const rows = Object.entries({ id, ...properties }).filter(([, value]) => value !== null);
  const details = element(
    "details",
    element("summary", title),
    element("table", ...rows.map(([name, value]) => row(name, value))),
  );
  details.open = isOpen;
  return details;
}

/**
 * @param {string} title
 * @param {Answer} answer
 * @param {boolean} opensFirst
 */
function section(title, { features, url }, opensFirst) {
  const entries = features.map((feature, place) => describe(feature, opensFirst && place === 0));
  return element(
    "section",
    element("h2", title),
    ...(entries.length ? entries : ["Nothing"]),
    element("code", `curl '${url}'`),
  );
}

/**
 * @param {Answer} here
 * @param {Answer} nearest
 */
export function showAnswer(here, nearest) {
  answer.replaceChildren(section("Here", here, true), section("Nearest", nearest, false));
  answer.querySelector("h2")?.scrollIntoView({ block: matchMedia("(max-width: 700px)").matches ? "start" : "nearest" });
}
