// Calls to the server. Addresses are relative to the page, so they hold behind a proxy.

/**
 * The address of a route of the state's collection, with its filter.
 * @param {Partial<State>} state
 * @param {string} route
 * @param {Record<string, string>} parameters
 */
export function urlOf({ collection, filter }, route, parameters = {}) {
  const query = new URLSearchParams(filter ? { ...parameters, filter } : parameters);
  const name = encodeURIComponent(collection ?? "").replaceAll("'", "%27");
  return `${new URL("collections/", location.href)}${name}/${route}?${query}`.replaceAll("%2C", ",");
}

/**
 * Throws an error that can be shown, whether the server refuses, a proxy does, or nothing answers.
 * @param {string} url
 * @param {AbortSignal} [signal]
 */
export async function send(url, signal) {
  const response = await fetch(url, { signal }).catch((error) => {
    throw error.name === "AbortError" ? error : new Error("The server cannot be reached.");
  });
  if (!response.ok) {
    const refusal = await response.json().catch(() => null);
    throw new Error(refusal?.description ?? `The server answered with status ${response.status}.`);
  }
  return response;
}

/**
 * An id may be past what a JavaScript number holds, so such a one is kept as it was written.
 * @param {string} _key
 * @param {unknown} value
 * @param {{source: string}} [context]
 */
function exactly(_key, value, context) {
  return Number.isInteger(value) && !Number.isSafeInteger(value) && context ? context.source : value;
}

/**
 * @template T
 * @param {string} url
 * @param {AbortSignal} signal
 * @returns {Promise<T>}
 */
export async function get(url, signal) {
  const text = await (await send(url, signal)).text();
  try {
    return JSON.parse(text, exactly);
  } catch {
    throw new Error("The answer did not come from the server, or is not whole.");
  }
}
