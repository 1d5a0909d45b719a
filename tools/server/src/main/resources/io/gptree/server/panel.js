// The side panel. Whatever comes from the data goes in as a text node, never as markup.

const [notice, retry, answer, fields, tiles] =
  ["status", "retry", "answer", "fields", "tiles"].map((id) => document.getElementById(id));

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

function row(name, value) {
  return element("tr", element("th", name), element("td", typeof value === "object" ? JSON.stringify(value) : value));
}

export function say(text, failed) {
  notice.textContent = text;
  notice.classList.toggle("failed", failed);
  retry.hidden = !failed;
}

/** Takes the properties of a JSON Schema. */
export function showCollection(schemas, tilesUrl) {
  fields.replaceChildren(...Object.entries(schemas).map(([name, { type, format }]) =>
    row(name, type === "string" ? format ?? "text" : type)));
  tiles.textContent = tilesUrl;
}

export function showHint(text) {
  answer.replaceChildren(element("p", text));
}

function describe({ id, properties: { distance, ...properties } }, isOpen) {
  const away = distance < 10000 ? `${Math.round(distance)} m` : `${Math.round(distance / 1000)} km`;
  const title = `${properties.name ?? id}${distance > 0 ? `, ${away}` : ""}`;
  const rows = Object.entries({ id, ...properties }).filter(([, value]) => value !== null);
  const details = element("details", element("summary", title), element("table", ...rows.map(([name, value]) => row(name, value))));
  details.open = isOpen;
  return details;
}

function section(title, { features, url }, opensFirst) {
  const entries = features.map((feature, place) => describe(feature, opensFirst && place === 0));
  return element("section", element("h2", title), ...(entries.length ? entries : ["Nothing"]), element("code", `curl '${url}'`));
}

/** Each has its features, and the address that gave them. */
export function showAnswer(here, nearest) {
  answer.replaceChildren(section("Here", here, true), section("Nearest", nearest, false));
  answer.firstChild.firstChild.scrollIntoView({ block: matchMedia("(max-width: 700px)").matches ? "start" : "nearest" });
}
