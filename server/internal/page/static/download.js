// Saves the rows in hand. The file holds what the table shows, and no site is asked again.

import { byId, element } from "./dom.js";
import { GRAPH_FORMATS } from "./graphformats.js";
import { RESULT_FORMATS } from "./resultformats.js";
import { Run } from "./run.js";

/** @typedef {{name: string, extension: string, write: (run: Run) => string}} Format */

/** How long the browser has to start reading a file. */
const KEEP_FILE_MS = 60_000;

const picker = byId("format", HTMLSelectElement);
const button = byId("download", HTMLButtonElement);

export class Download {
  #run = new Run();
  /** @type {Format[]} */ #formats = [];

  constructor() {
    this.#offer(RESULT_FORMATS);
    button.addEventListener("click", () => this.#save(this.#formats[picker.selectedIndex]));
  }

  /** @param {Run} run */
  reset(run) {
    this.#run = run;
  }

  update() {
    const { form, state, rows } = this.#run;
    if (form) this.#offer(form === "CONSTRUCT" || form === "DESCRIBE" ? GRAPH_FORMATS : RESULT_FORMATS);
    // No rows is a result only if the query ended by itself. An ASK that was stopped is not false.
    picker.disabled = button.disabled = state !== "Complete" && rows.length === 0;
  }

  /** @param {Format[]} formats */
  #offer(formats) {
    if (formats === this.#formats) return;
    this.#formats = formats;
    picker.replaceChildren(...formats.map(({ name }) => new Option(name)));
  }

  /** @param {Format} format */
  #save({ extension, write }) {
    let href;
    try {
      href = URL.createObjectURL(new Blob([write(this.#run)], { type: "application/octet-stream" }));
    } catch (error) {
      picker.setCustomValidity(error instanceof Error ? error.message : String(error));
      picker.reportValidity();
      return;
    }
    picker.setCustomValidity("");
    const name = this.#run.state === "Complete" ? "answers" : "answers-incomplete";
    element("a", { href, download: `${name}.${extension}` }).click();
    setTimeout(URL.revokeObjectURL, KEEP_FILE_MS, href);
  }
}
