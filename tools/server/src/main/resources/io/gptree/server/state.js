// What the page shows, as its address holds it: a collection, a filter, a view and a click.

/**
 * The numbers of a list, or null unless there are just so many.
 * @param {string | null} text
 * @param {number} count
 */
function numbers(text, count) {
  const parsed = (text ?? "").split(",").map(parseFloat);
  return parsed.length === count && parsed.every(Number.isFinite) ? parsed : null;
}

/** @returns {State} */
export function read() {
  const address = new URLSearchParams(location.search);
  return {
    collection: address.get("collection"),
    filter: address.get("filter") ?? "",
    view: numbers(address.get("view"), 3),
    click: numbers(address.get("click"), 3),
  };
}

/** @param {Partial<State>} changes */
function addressWith(changes) {
  const given = Object.entries({ ...read(), ...changes }).flatMap(([name, value]) =>
    value ? [[name, String(value)]] : [],
  );
  return `?${new URLSearchParams(given)}`.replaceAll("%2C", ",");
}

/**
 * Makes a step that Back undoes.
 * @param {Partial<State>} changes
 */
export function push(changes) {
  history.pushState(null, "", addressWith(changes));
}

/** @param {Partial<State>} changes */
export function replace(changes) {
  history.replaceState(null, "", addressWith(changes));
}
