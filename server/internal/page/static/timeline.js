// The requests over time, a lane for each domain. Only the lanes in sight are drawn.

import { byId, element } from "./dom.js";
import { clamp, duration, grouped } from "./numbers.js";
import { Plot, colour, nearest, showLegend } from "./plot.js";
import { Run, outcome } from "./run.js";
import { linkTo } from "./terms.js";

/** @import { Lookup } from "./events.js" */
/** @import { Draw } from "./plot.js" */

const AXIS_PX = 24;
const LANE_PX = 20;
const BAR_PX = 12;
const MIN_BAR_WIDTH_PX = 2;
const PADDING_PX = 14;
const COUNT_PX = 60;
const TICK_SPACING_PX = 60;

const canvas = byId("timeline", HTMLCanvasElement);
const scroller = byId("lanes", HTMLElement);
const extent = byId("lanes-extent", HTMLElement);
const legend = byId("timeline-legend", HTMLElement);
const caption = byId("timeline-caption", HTMLElement);

export class Timeline {
  #run = new Run();
  #plot = new Plot(canvas, (pen, width, height) => this.#draw(pen, width, height));
  /** @type {Lookup | undefined} */ #chosen;
  /** Where time zero is drawn, and the pixels of a second. */ #axis = { left: 0, scale: 1 };

  constructor() {
    scroller.addEventListener("scroll", this.#plot.redraw);
    for (const type of /** @type {const} */ (["pointermove", "pointerdown"])) {
      canvas.addEventListener(type, ({ offsetX, offsetY }) => {
        const lane = this.#lanes()[Math.floor((offsetY + scroller.scrollTop - AXIS_PX) / LANE_PX)] ?? [];
        this.#choose(nearest(lane, (request) => {
          const [x, width] = this.#barOf(request);
          return Math.abs(offsetX - clamp(offsetX, x, x + width));
        }));
      });
    }
    canvas.addEventListener("keydown", (event) => {
      const step = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] }[event.key];
      if (!step) return;
      event.preventDefault();
      this.#move(step[0], step[1]);
    });
  }

  /** @param {Run} run */
  reset(run) {
    this.#run = run;
    this.#chosen = undefined;
    caption.textContent = "Each bar is an HTTP request, in the lane of its domain. Point at one for its details.";
  }

  update() {
    showLegend(legend, this.#run.requestCounts);
    this.#plot.redrawSoon(this.#run.lookups);
  }

  /** Returns each domain's requests, the busiest first. */
  #lanes() {
    return [...this.#run.requestsByDomain.values()].sort((a, b) => b.length - a.length);
  }

  /** @param {Lookup} request */
  #barOf({ start_s, duration_s }) {
    const { left, scale } = this.#axis;
    return [left + Math.max(start_s, 0) * scale, Math.max(duration_s * scale, MIN_BAR_WIDTH_PX)];
  }

  /**
   * @param {number} down lanes
   * @param {number} along requests
   */
  #move(down, along) {
    const [lanes, chosen] = [this.#lanes(), this.#chosen];
    if (!chosen) return this.#choose(lanes[0]?.[0]);
    const index = clamp(lanes.findIndex(([{ domain }]) => domain === chosen.domain) + down, 0, lanes.length - 1);
    const lane = lanes[index];
    this.#choose(lane[clamp(lane.indexOf(chosen) + along, 0, lane.length - 1)]);
    const top = index * LANE_PX;
    scroller.scrollTop = clamp(scroller.scrollTop, top + AXIS_PX + LANE_PX - scroller.clientHeight, top);
  }

  /** @param {Lookup | undefined} request */
  #choose(request) {
    if (!request || request === this.#chosen) return;
    this.#chosen = request;
    const { url, status, error, cached, start_s, duration_s } = request;
    const took = cached ? "from the cache" : `took ${duration(duration_s)}`;
    caption.replaceChildren(element("bdi", {}, error || String(status)), ` · at ${duration(start_s)} · ${took} · `, linkTo(url));
    this.#plot.redraw();
  }

  /** @type {Draw} */
  #draw(pen, width, height) {
    const lanes = this.#lanes();
    extent.style.height = `${Math.max(0, AXIS_PX + lanes.length * LANE_PX - height)}px`;
    const left = Math.min(160, width * 0.34);
    const seconds = lanes.length > 0 ? Math.max(this.#run.seconds, 0.01) : 1;
    this.#axis = { left, scale: Math.max(width - left - COUNT_PX, 1) / seconds };
    this.#drawAxis(pen, seconds, height);

    pen.beginPath();
    pen.rect(0, AXIS_PX, width, height);
    pen.clip();
    const first = Math.floor(scroller.scrollTop / LANE_PX);
    lanes.slice(first, first + Math.ceil(height / LANE_PX)).forEach((lane, i) => {
      this.#drawLane(pen, lane, AXIS_PX + (first + i + 0.5) * LANE_PX - scroller.scrollTop, width);
    });
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {number} seconds
   * @param {number} height
   */
  #drawAxis(pen, seconds, height) {
    const { left, scale } = this.#axis;
    const least = TICK_SPACING_PX / scale;
    const power = 10 ** Math.floor(Math.log10(least));
    const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
    pen.textAlign = "center";
    for (let i = 0; i * step <= seconds; i++) {
      const x = Math.round(left + i * step * scale);
      pen.fillStyle = colour("line");
      pen.fillRect(x, AXIS_PX - 2, 1, height);
      pen.fillStyle = colour("muted");
      pen.fillText(`${grouped(i * step)} s`, x, AXIS_PX / 2 + 1);
    }
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {Lookup[]} lane
   * @param {number} y its middle
   * @param {number} width
   */
  #drawLane(pen, lane, y, width) {
    pen.textAlign = "left";
    pen.fillStyle = colour("text");
    pen.fillText(shorten(pen, lane[0].domain, this.#axis.left - PADDING_PX - 6), PADDING_PX, y);
    pen.textAlign = "right";
    pen.fillStyle = colour("muted");
    pen.fillText(grouped(lane.length), width - PADDING_PX, y);

    // Failures come last, so that nothing covers them.
    for (const kind of this.#run.requestCounts.keys()) {
      pen.fillStyle = colour(kind);
      // Redirects are many and overlap the documents' bars, so they are thinner.
      const height = kind === "redirect" ? BAR_PX / 2 : BAR_PX;
      for (const request of lane) {
        if (outcome(request) !== kind) continue;
        const [x, length] = this.#barOf(request);
        pen.fillRect(x, y - height / 2, length, height);
      }
    }
    if (this.#chosen?.domain === lane[0].domain) {
      const [x, length] = this.#barOf(this.#chosen);
      pen.strokeStyle = colour("text");
      pen.strokeRect(x - 1.5, y - BAR_PX / 2 - 1.5, length + 3, BAR_PX + 3);
    }
  }
}

/** @type {(pen: CanvasRenderingContext2D, text: string, width: number) => string} */
function shorten(pen, text, width) {
  const share = width / pen.measureText(text).width;
  return share >= 1 ? text : `${text.slice(0, Math.floor(text.length * share) - 2)}…`;
}
