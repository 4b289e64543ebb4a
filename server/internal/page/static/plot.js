// What the two canvases share: sizing, the theme, pacing and the legend.

import { element, oncePerFrame } from "./dom.js";
import { grouped } from "./numbers.js";

/** The more marks a plot has, the longer it rests between drawings, up to a limit. */
const REST_MS_PER_MARK = 0.08;
const MAX_REST_MS = 1000;

const theme = getComputedStyle(document.body);

/**
 * Returns a colour of theme.css.
 * @param {string} name
 */
export const colour = (name) => theme.getPropertyValue(`--${name}`) || theme.getPropertyValue("--muted");

/** @typedef {(pen: CanvasRenderingContext2D, width: number, height: number) => void} Draw */

export class Plot {
  #resting = false;
  /** Draws in the next frame. */ redraw;

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Draw} draw draws on the cleared canvas, in CSS pixels
   */
  constructor(canvas, draw) {
    this.redraw = oncePerFrame(() => {
      const { clientWidth: width, clientHeight: height } = canvas;
      canvas.width = Math.round(width * devicePixelRatio);
      canvas.height = Math.round(height * devicePixelRatio);
      const pen = canvas.getContext("2d");
      if (!pen) return;
      pen.scale(devicePixelRatio, devicePixelRatio);
      pen.font = `12px ${theme.fontFamily}`;
      pen.textBaseline = "middle";
      draw(pen, width, height);
    });
    new ResizeObserver(this.redraw).observe(canvas);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", this.redraw);
  }

  /**
   * Draws soon, leaving most of the time to the rest of the page.
   * @param {number} marks how many things there are to draw
   */
  redrawSoon(marks) {
    if (this.#resting) return;
    this.#resting = true;
    setTimeout(() => {
      this.#resting = false;
      this.redraw();
    }, Math.min(marks * REST_MS_PER_MARK, MAX_REST_MS));
  }
}

/**
 * Lists counts, each with the colour that has its name.
 * @param {HTMLElement} list
 * @param {Map<string, number>} counts
 */
export function showLegend(list, counts) {
  list.replaceChildren(...[...counts].filter(([, count]) => count > 0).map(([name, count]) => {
    const item = element("li", {}, `${name} `, element("b", {}, grouped(count)));
    item.style.setProperty("--swatch", `var(--${name})`);
    return item;
  }));
}

/**
 * Returns the item at the least distance, if that is within reach.
 * @template T
 * @param {Iterable<T>} items
 * @param {(item: T) => number} distance in pixels
 */
export function nearest(items, distance) {
  let [found, least] = [/** @type {T | undefined} */ (undefined), 16];
  for (const item of items) {
    const away = distance(item);
    if (away < least) [found, least] = [item, away];
  }
  return found;
}
