// The picture of the traversal: documents by domain, the links followed, and failures.

import { byId, element } from "./dom.js";
import { layOut } from "./layout.js";
import { clamp, grouped, plural } from "./numbers.js";
import { Plot, colour, nearest, showLegend } from "./plot.js";
import { Run } from "./run.js";
import { linkTo } from "./terms.js";

/** @import { Disc, Point } from "./layout.js" */
/** @import { Draw } from "./plot.js" */
/** @import { Place } from "./run.js" */

/** Up to this many documents glide to their new positions. More jump. */
const MAX_GLIDING = 400;
const GLIDE = 0.25;
/** Of more links of one kind, an even sample is drawn: all would be a blot. */
const MAX_LINES = 800;
const MAX_LABELS = 14;

const canvas = byId("graph", HTMLCanvasElement);
const legend = byId("graph-legend", HTMLElement);
const caption = byId("graph-caption", HTMLElement);
const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");

export class Graph {
  #run = new Run();
  #plot = new Plot(canvas, (pen, width, height) => this.#draw(pen, width, height));
  /** @type {Map<string, Point>} Where each place is drawn. */ #points = new Map();
  /** @type {string[]} The documents behind the row that is being explained. */ #highlighted = [];
  /** @type {Place | undefined} */ #chosen;
  #marks = 0;

  constructor() {
    for (const type of /** @type {const} */ (["pointermove", "pointerdown"])) {
      canvas.addEventListener(type, ({ offsetX, offsetY }) => {
        const [url = ""] = nearest(this.#points, ([, { x, y }]) => Math.hypot(x - offsetX, y - offsetY)) ?? [];
        this.#choose(this.#run.places.get(url));
      });
    }
    canvas.addEventListener("keydown", (event) => {
      const step = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1, Home: -Infinity, End: Infinity }[event.key];
      if (!step) return;
      event.preventDefault();
      const places = [...this.#run.places.values()];
      this.#choose(places[clamp(places.findIndex((place) => place === this.#chosen) + step, 0, places.length - 1)]);
    });
  }

  /** @param {Run} run */
  reset(run) {
    this.#run = run;
    this.#points = new Map();
    this.#chosen = undefined;
    caption.textContent = "Each dot is a document, in the disc of its domain. Point at one for its details.";
    this.highlight([]);
  }

  update() {
    const { places, edges, linkCounts } = this.#run;
    if (this.#marks === places.size + edges.size) return;
    this.#marks = places.size + edges.size;
    showLegend(legend, linkCounts);
    this.#plot.redrawSoon(this.#marks);
  }

  /** @param {string[]} urls */
  highlight(urls) {
    this.#highlighted = urls;
    this.#plot.redraw();
  }

  /** @param {Place | undefined} place */
  #choose(place) {
    if (!place || place === this.#chosen) return;
    this.#chosen = place;
    const { via, from, triples = 0, failure } = place.link;
    const found = element("bdi", {}, failure ? failure.detail : plural(triples, "triple"));
    caption.replaceChildren(linkTo(place.url), " · ", found, ` · ${via} link from `, from ? linkTo(from) : "the query");
    this.#plot.redraw();
  }

  /** @type {Draw} */
  #draw(pen, width, height) {
    const { discs, points, unit } = layOut(this.#run.places.values(), width, height);
    this.#glideTo(points);
    const radius = clamp(unit * 0.42, 1, 6);

    pen.fillStyle = colour("inset");
    pen.strokeStyle = colour("line");
    for (const disc of discs) {
      circle(pen, disc, disc.radius);
      pen.fill();
      pen.stroke();
    }
    this.#drawEdges(pen);
    this.#drawPlaces(pen, radius);
    for (const url of this.#highlighted) this.#drawTrail(pen, this.#run.places.get(url), radius, "text");
    this.#drawTrail(pen, this.#chosen, radius, "accent");

    const query = this.#pointOf("");
    pen.fillStyle = colour("text");
    pen.beginPath();
    pen.roundRect(query.x - 6, query.y - 6, 12, 12, 3);
    pen.fill();
    drawLabels(pen, [{ ...query, radius: 6, domain: "query", places: [] }, ...discs.slice(0, MAX_LABELS)], width);
  }

  /** @type {(url: string) => Point} */
  #pointOf = (url) => this.#points.get(url) ?? { x: NaN, y: NaN }; // a canvas skips what is at NaN

  /**
   * Moves each point part of the way to its target. A new one sets out from its parent.
   * @param {Map<string, Point>} targets
   */
  #glideTo(targets) {
    const previous = this.#points;
    this.#points = targets;
    if (targets.size > MAX_GLIDING || reducedMotion.matches) return;
    for (const [url, target] of targets) {
      const start = previous.get(url) ?? previous.get(this.#run.places.get(url)?.link.from ?? "");
      if (!start || Math.hypot(target.x - start.x, target.y - start.y) < 1) continue;
      targets.set(url, { x: start.x + (target.x - start.x) * GLIDE, y: start.y + (target.y - start.y) * GLIDE });
      this.#plot.redraw();
    }
  }

  /** @param {CanvasRenderingContext2D} pen */
  #drawEdges(pen) {
    const { edges, linkCounts } = this.#run;
    for (const [kind, count] of linkCounts) {
      // A common kind is drawn fainter, so that a rare one shows through.
      pen.globalAlpha = clamp(3.5 / Math.sqrt(count), 0.12, 0.7);
      pen.strokeStyle = colour(kind);
      const stride = Math.ceil(count / MAX_LINES);
      let seen = 0;
      for (const { from, to, via } of edges.values()) {
        if (via === kind && seen++ % stride === 0) line(pen, this.#pointOf(from), this.#pointOf(to));
      }
    }
    pen.globalAlpha = 1;
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {number} radius
   */
  #drawPlaces(pen, radius) {
    const colours = new Map([...this.#run.linkCounts.keys()].map((kind) => [kind, colour(kind)]));
    pen.strokeStyle = colour("failed");
    pen.lineWidth = clamp(radius / 2, 1, 2);
    for (const { url, link } of this.#run.places.values()) {
      const { x, y } = this.#pointOf(url);
      if (link.failure) {
        const arm = radius * 0.8;
        line(pen, { x: x - arm, y: y - arm }, { x: x + arm, y: y + arm });
        line(pen, { x: x - arm, y: y + arm }, { x: x + arm, y: y - arm });
      } else {
        pen.fillStyle = colours.get(link.via) ?? "";
        circle(pen, { x, y }, radius);
        pen.fill();
      }
    }
  }

  /**
   * Rings a place, and traces the links that led to it from the query.
   * @param {CanvasRenderingContext2D} pen
   * @param {Place | undefined} place
   * @param {number} radius
   * @param {string} ink
   */
  #drawTrail(pen, place, radius, ink) {
    if (!place) return;
    pen.strokeStyle = colour(ink);
    pen.lineWidth = 1.5;
    circle(pen, this.#pointOf(place.url), radius + 3);
    pen.stroke();
    for (let /** @type {Place | undefined} */ step = place; step; step = step.parent) {
      line(pen, this.#pointOf(step.url), this.#pointOf(step.link.from ?? ""));
    }
  }
}

/**
 * Names each disc, unless the name would cover an earlier one.
 * @param {CanvasRenderingContext2D} pen
 * @param {Disc[]} discs
 * @param {number} width
 */
function drawLabels(pen, discs, width) {
  /** @type {(Point & {half: number})[]} */
  const drawn = [];
  pen.textAlign = "center";
  pen.lineJoin = "round";
  pen.lineWidth = 4;
  pen.strokeStyle = colour("card");
  for (const disc of discs) {
    const text = disc.places.length > 1 ? `${disc.domain} · ${grouped(disc.places.length)}` : disc.domain;
    const half = pen.measureText(text).width / 2 + 3;
    const [x, y] = [clamp(disc.x, half, width - half), disc.y + disc.radius + 11];
    if (drawn.some((other) => Math.abs(other.x - x) < other.half + half && Math.abs(other.y - y) < 14)) continue;
    drawn.push({ x, y, half });
    pen.strokeText(text, x, y);
    pen.fillText(text, x, y);
  }
}

/** @type {(pen: CanvasRenderingContext2D, centre: Point, radius: number) => void} */
function circle(pen, { x, y }, radius) {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
}

/** @type {(pen: CanvasRenderingContext2D, from: Point, to: Point) => void} */
function line(pen, from, to) {
  pen.beginPath();
  pen.moveTo(from.x, from.y);
  pen.lineTo(to.x, to.y);
  pen.stroke();
}
