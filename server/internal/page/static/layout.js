// Where the traversal's documents go: a disc for each domain, the largest in the
// middle and the others in rings around it. There is no simulation, so a layout
// costs one sort.

/** @import { Place } from "./run.js" */

/**
 * @typedef {{x: number, y: number}} Point
 * @typedef {Point & {domain: string, places: Place[], radius: number}} Disc
 * @typedef {{discs: Disc[], points: Map<string, Point>, unit: number}} Layout
 *   points has each place by its URL, and the query by "". unit is the room for one, in pixels.
 */

const TURN = 2 * Math.PI;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
const MAX_UNIT_PX = 18;
/** Room at the edges for the labels. */
const MARGIN = { x: 28, top: 12, bottom: 26 };

/**
 * @param {Iterable<Place>} places
 * @param {number} width
 * @param {number} height
 * @returns {Layout}
 */
export function layOut(places, width, height) {
  const discs = discsOf(places);
  const query = { domain: "", places: [], radius: 0.5, x: 0, y: 0 };
  const all = [...discs, query];
  arrangeInRings(all);
  const unit = fit(all, width - 2 * MARGIN.x, height - MARGIN.top - MARGIN.bottom);
  for (const disc of all) {
    disc.x += MARGIN.x;
    disc.y += MARGIN.top;
  }
  /** @type {Map<string, Point>} */
  const points = new Map([["", query]]);
  for (const disc of discs) fill(disc, unit, points);
  return { discs, points, unit };
}

/**
 * Returns a disc for each domain, the largest first.
 * @param {Iterable<Place>} places
 */
function discsOf(places) {
  /** @type {Map<string, Disc>} */
  const discs = new Map();
  for (const place of places) {
    const domain = place.link.domain || "no domain";
    const disc = discs.get(domain) ?? { domain, places: [], radius: 0, x: 0, y: 0 };
    disc.radius = Math.sqrt(disc.places.push(place)) + 0.5;
    discs.set(domain, disc);
  }
  return [...discs.values()].sort((a, b) => b.radius - a.radius);
}

/** @param {Disc[]} discs the largest first */
function arrangeInRings([middle, ...others]) {
  const gap = 1 + middle.radius / 10;
  let inner = middle.radius + gap;
  for (let next = 0; next < others.length; ) {
    const arc = (/** @type {Disc} */ { radius }) => 2 * Math.asin((radius + gap / 2) / (inner + radius));
    const ring = [];
    let used = 0;
    for (; next < others.length && used + arc(others[next]) <= TURN; next++) {
      ring.push(others[next]);
      used += arc(others[next]);
    }
    const spare = (TURN - used) / ring.length;
    let angle = -(arc(ring[0]) + spare) / 2;
    for (const disc of ring) {
      const share = arc(disc) + spare;
      disc.x = (inner + disc.radius) * Math.cos(angle + share / 2);
      disc.y = (inner + disc.radius) * Math.sin(angle + share / 2);
      angle += share;
    }
    inner += 2 * ring[0].radius + gap;
  }
}

/**
 * Scales the discs into a box and spreads them over it. Returns the scale.
 * @param {Disc[]} discs
 * @param {number} width
 * @param {number} height
 */
function fit(discs, width, height) {
  const extent = (/** @type {"x" | "y"} */ axis) => {
    const least = discs.reduce((edge, disc) => Math.min(edge, disc[axis] - disc.radius), Infinity);
    const most = discs.reduce((edge, disc) => Math.max(edge, disc[axis] + disc.radius), -Infinity);
    return { centre: (least + most) / 2, size: most - least };
  };
  const [across, down] = [extent("x"), extent("y")];
  const scale = Math.max(0, Math.min(width / across.size, height / down.size, MAX_UNIT_PX));
  for (const disc of discs) {
    disc.x = width / 2 + (disc.x - across.centre) * Math.min(width / across.size, 2.5 * scale);
    disc.y = height / 2 + (disc.y - down.centre) * Math.min(height / down.size, 2 * scale);
    disc.radius *= scale;
  }
  return scale;
}

/**
 * Sets a disc's places on the seeds of a sunflower. Each depth takes the next
 * band outwards, in the order of its parents' angles, so that few links cross.
 * @param {Disc} disc
 * @param {number} unit
 * @param {Map<string, Point>} points
 */
function fill({ places, x, y }, unit, points) {
  /** @type {Place[][]} */
  const bands = [];
  for (const place of places) (bands[place.depth] ??= []).push(place);
  const bearing = (/** @type {Place} */ { parent }) => {
    const point = parent && points.get(parent.url);
    return point ? Math.atan2(point.y - y, point.x - x) : 0;
  };

  let taken = 0;
  for (const band of Object.values(bands)) {
    const seeds = band.map((_, i) => {
      const distance = places.length > 1 ? unit * Math.sqrt(taken + i + 0.5) : 0;
      return { distance, angle: (((taken + i) * GOLDEN_ANGLE) % TURN) - Math.PI };
    });
    seeds.sort((a, b) => a.angle - b.angle);
    const ordered = band.map((place) => ({ place, angle: bearing(place) })).sort((a, b) => a.angle - b.angle);
    seeds.forEach(({ distance, angle }, i) => {
      points.set(ordered[i].place.url, { x: x + distance * Math.cos(angle), y: y + distance * Math.sin(angle) });
    });
    taken += band.length;
  }
}
