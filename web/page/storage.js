// What the browser keeps for the page when it is loaded again.

export class Store {
  #storage;
  #prefix;

  /**
   * @param {"localStorage" | "sessionStorage"} storage
   * @param {string} prefix
   */
  constructor(storage, prefix) {
    this.#storage = storage;
    this.#prefix = prefix;
  }

  /**
   * @param {string} key
   * @returns {any} undefined if nothing is kept
   */
  get(key) {
    try {
      return JSON.parse(window[this.#storage].getItem(this.#prefix + key) ?? "null") ?? undefined;
    } catch {
      return undefined;
    }
  }

  /**
   * Keeps a value, or forgets it if it is undefined. Tells whether it could: storage may be full or switched off.
   * @param {string} key
   * @param {unknown} value
   */
  set(key, value) {
    try {
      window[this.#storage].removeItem(this.#prefix + key);
      if (value !== undefined) window[this.#storage].setItem(this.#prefix + key, JSON.stringify(value));
      return true;
    } catch {
      return false;
    }
  }
}

/** Edits that have not been saved, as `{text, version}` for each file. The number is that of this format. */
export const drafts = new Store("localStorage", "draft 1 ");

/**
 * What was typed and chosen in a project, for this tab and this run of the server.
 * @param {Project} project
 */
export const memoryOf = (project) =>
  new Store("sessionStorage", `${location.pathname} ${project.files[0].name} `);
