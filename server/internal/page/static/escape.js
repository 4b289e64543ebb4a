// Terms and text as the download formats spell them.

/** @import { Term } from "./events.js" */

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

/** @type {(character: string) => string} */
export const unicodeEscape = (character) => `\\u${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}`;

/** @type {(iri: string) => string} */
export const bracketed = (iri) => `<${iri.replace(/[\0- <>"{}|^`\\]/g, unicodeEscape)}>`;

/**
 * Spells a term as N-Triples, Turtle and TSV do.
 * @param {Term} term
 * @param {(iri: string) => string} spellIRI
 */
export function spell({ type, value, datatype, "xml:lang": language }, spellIRI = bracketed) {
  if (type === "uri") return spellIRI(value);
  if (type === "bnode") return `_:${value}`;
  // Every escape of JSON is one of Turtle.
  return JSON.stringify(value) + (language ? `@${language}` : datatype ? `^^${spellIRI(datatype)}` : "");
}

/**
 * Escapes text for an element or an attribute. What XML 1.0 cannot carry becomes U+FFFD.
 * @param {string} text
 */
export function xml(text) {
  return text
    .replace(/[\0-\x08\v\f\x0E-\x1F\uFFFE\uFFFF]/g, "\uFFFD")
    .replace(/[&<>"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/**
 * Returns the attribute for a literal's language or datatype, if it has one.
 * @param {Term} literal
 * @param {string} datatypeAttribute
 */
export function xmlAnnotation({ datatype, "xml:lang": language }, datatypeAttribute) {
  return language ? ` xml:lang="${xml(language)}"` : datatype ? ` ${datatypeAttribute}="${xml(datatype)}"` : "";
}
