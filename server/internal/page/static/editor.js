// The query editor: a plain textarea over a highlighted copy of its text.

import { byId, element } from "./dom.js";

/** @import { Fault } from "./events.js" */

/** A longer query is shown without colours, so that typing stays quick. */
const MAX_COLOURED = 30_000;

/** Each group is named for its CSS class. An open string runs on, so nothing is scanned twice. */
const TOKEN = new RegExp(
  [
    /(?<comment>#.*)/,
    /(?<literal>"""(?:\\[^]|[^])*?(?:"""|$)|'''(?:\\[^]|[^])*?(?:'''|$)|"(?:\\.|[^"\n])*"?|'(?:\\.|[^'\n])*'?|@[\w-]+|\d[\d.]*(?<!\.)(?:[eE][+-]?\d+)?)/,
    /(?<variable>[?$][\p{L}\p{N}_]+)/u,
    /(?<iri><[^<>"{}\s]*>|(?:[\p{L}_][\p{L}\p{N}_-]*)?:(?:\\.|[\p{L}\p{N}_:%.-])*(?<!\.))/u,
    /(?<keyword>[\p{L}_][\p{L}\p{N}_-]*)/u,
    /\s+|[^]/,
  ].map(({ source }) => source).join("|"),
  "gu",
);

const input = byId("query", HTMLTextAreaElement);
const copy = byId("highlight", HTMLElement);
const message = byId("query-error", HTMLElement);

export const getQuery = () => input.value;

/** @param {string} query */
export function setQuery(query) {
  input.value = query;
  markFault(undefined);
}

/**
 * Marks a syntax error in the text and puts the caret on it, or clears the mark.
 * @param {Fault | undefined} fault
 */
export function markFault(fault) {
  input.setAttribute("aria-invalid", String(Boolean(fault)));
  message.textContent = fault ? `Line ${fault.line}, column ${fault.column}: ${fault.message}` : "";
  if (!fault) return paint(-1);

  const offset = offsetOf(fault);
  paint(offset);
  input.setSelectionRange(offset, offset);
  input.focus({ preventScroll: true });
  copy.querySelector("mark")?.scrollIntoView({ block: "nearest" });
}

/**
 * The server counts columns in code points, and strings count UTF-16 units.
 * @param {Fault} fault
 */
function offsetOf({ line = 1, column = 1 }) {
  const lines = input.value.split("\n").slice(0, line);
  const last = [...(lines.pop() ?? "")].slice(0, column - 1).join("");
  return [...lines, last].join("\n").length;
}

/** @param {number} faultOffset */
function paint(faultOffset) {
  const lines = document.createDocumentFragment();
  let line = lines.appendChild(element("div", {}));
  let offset = 0;
  for (const [text, kind] of tokens(input.value)) {
    text.split("\n").forEach((part, i) => {
      if (i > 0) {
        if (offset++ === faultOffset) line.append(element("mark", {}, " "));
        line = lines.appendChild(element("div", {}));
      }
      const faulty = offset <= faultOffset && faultOffset < offset + part.length;
      if (part) line.append(faulty || kind ? element(faulty ? "mark" : "span", { class: kind }, part) : part);
      offset += part.length;
    });
  }
  if (offset === faultOffset) line.append(element("mark", {}, " "));
  copy.replaceChildren(lines);
}

/**
 * Splits a text into pieces, each with its kind or "".
 * @param {string} text
 * @returns {[text: string, kind: string][]}
 */
function tokens(text) {
  if (text.length > MAX_COLOURED) return [[text, ""]];
  return [...text.matchAll(TOKEN)].map(({ 0: token, groups = {} }) => [
    token,
    Object.keys(groups).find((kind) => groups[kind]) ?? "",
  ]);
}

input.addEventListener("input", () => markFault(undefined));
