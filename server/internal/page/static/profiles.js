// The profiles, each with a few words for the picker and a sentence for below it.

const STATIC = "the axioms that the server was given";
const DIRECT = "the vocabularies of the predicates and classes that it meets";
const EXTENDED = "the vocabularies that it meets, and those that they refer to or import";
const RDFS = "Applies sub-class, sub-property, domain and range, using";
const COMBINED = "Follows rdfs:seeAlso and owl:sameAs, and applies RDFS using";

/** @type {Map<string, [summary: string, help: string]>} */
export const PROFILES = new Map([
  ["", ["Server’s default", "Uses the profile that the server was started with."]],
  ["core", ["look up everything", "Looks up every IRI in the query and in any partial answer. No reasoning."]],
  ["core-reduced", ["fewest requests", "Looks up only the subjects and objects that a pattern needs. No reasoning."]],
  ["seealso", ["follow seeAlso", "Also follows rdfs:seeAlso links, for one hop."]],
  ["sameas", ["merge aliases", "Follows owl:sameAs links, and treats the aliases as one thing."]],
  ["rdfs-static", ["RDFS, given axioms", `${RDFS} ${STATIC}.`]],
  ["rdfs-direct", ["RDFS, vocabularies", `${RDFS} ${DIRECT}.`]],
  ["rdfs-extended", ["RDFS, imports too", `${RDFS} ${EXTENDED}.`]],
  ["comb-static", ["all, given axioms", `${COMBINED} ${STATIC}.`]],
  ["comb-direct", ["all, vocabularies", `${COMBINED} ${DIRECT}.`]],
  ["comb-extended", ["all, imports too", `${COMBINED} ${EXTENDED}.`]],
]);
