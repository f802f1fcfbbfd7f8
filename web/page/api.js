// Requests to the server. Each is a POST of JSON to a route of src/serve/routes.rs; types.d.ts lists the replies.

/** Why a request has no answer, in words for the person at the page. */
export class Refusal extends Error {
  /**
   * @param {number} status that of HTTP, or zero if this page's server is gone
   * @param {string} message
   */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : `${error}`);

/** @type {(error: unknown, status: number) => boolean} */
export const hasStatus = (error, status) => error instanceof Refusal && error.status === status;

/**
 * Giving a request up stops its work on the server too.
 * @template {keyof Replies} R
 * @param {R} route
 * @param {object} body
 * @param {AbortSignal} [signal]
 * @returns {Promise<Replies[R]>}
 */
export async function request(route, body = {}, signal) {
  // Half of a surrogate pair, which an edit can leave, is no character to the server.
  const json = JSON.stringify(body, (_, value) => (typeof value === "string" ? value.toWellFormed() : value));
  const response = await fetch(`api/${route}`, { method: "POST", body: json, signal }).catch(() => null);
  const reply = await response?.json().catch(() => null);
  signal?.throwIfAborted();
  if (!reply && response?.status === 403)
    throw new Refusal(0, "`cil serve` has been started again; open the address that it printed");
  if (!response || !reply) throw new Refusal(0, "the server does not answer; is `cil serve` still running?");
  if (!response.ok) throw new Refusal(response.status, reply.error);
  return reply;
}
