// Terms come from the server as N-Triples or SPARQL's TSV spells them. Only ASCII's spaces part them.
import { element, link } from './dom.js';
import { labelOf } from './labels.js';

const TERM = /"(?:[^"\\]|\\.)*"[^ \t\r\n]*|[^ \t\r\n]+/gs;
const TERM_IN_TEXT = /("(?:[^"\\]|\\.)*"|<[A-Za-z][\w+.-]*:[^ \t\r\n<>]*>|\b(?:rdfs?|owl|xsd):\w+)/s;
const ESCAPES = { t: '\t', b: '\b', n: '\n', r: '\r', f: '\f' };
const LONG_LITERAL = 40;

export const RDF_TYPE = '<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>';
export const rdfs = (name) => `<http://www.w3.org/2000/01/rdf-schema#${name}>`;
export const owl = (name) => `<http://www.w3.org/2002/07/owl#${name}>`;

let stored = {};
let prefixes = [];

// The database's prefixes, with those that a query declares in their place.
export const prefixesWith = (declared) => ({ ...stored, ...declared });

export function useDeclaredPrefixes(declared) {
  const isOwn = ([name]) => Number(Object.hasOwn(declared, name));
  prefixes = Object.entries(prefixesWith(declared)).sort((a, b) => b[1].length - a[1].length || isOwn(b) - isOwn(a));
}

export function useStoredPrefixes(known) {
  stored = known;
  useDeclaredPrefixes({});
}

export const termsOf = (statement) => statement.match(TERM) ?? [];
export const isResource = (term) => /^(<|_:|(rdfs?|owl|xsd):)/.test(term);

const unescaped = (text) => text.replace(/\\(u.{4}|U.{8}|.)/gs, (_, code) =>
  code.length > 1 ? String.fromCodePoint(parseInt(code.slice(1), 16)) : ESCAPES[code] ?? code);

export function shortName(term) {
  if (!term.startsWith('<')) return term;
  const iri = unescaped(term.slice(1, -1));
  const match = prefixes.find(([, start]) => iri.startsWith(start) && !/[/#\s]/.test(iri.slice(start.length)));
  return match ? `${match[0]}:${iri.slice(match[1].length)}` : `<${iri}>`;
}

// As ontology editors name classes and properties: by the local name alone, if no prefix fits.
const briefName = (term) => shortName(term).replace(/^<.*[#/](\p{L}[\p{L}\p{N}_-]*)>$/u, '$1');

export const nameOf = async (term) => await labelOf(term) ?? briefName(term);

// The term that a person means by a name as this page prints it, or by a bare IRI. Null for other words.
export function termTyped(text) {
  if (/^(<.*>|_:[^ ]+)$/s.test(text)) return text;
  const [, prefix, rest] = text.match(/^([^ :]*):([^ ]*)$/) ?? [];
  const start = prefixes.find(([name]) => name === prefix)?.[1];
  if (start !== undefined && !rest.startsWith('//')) return `<${start}${unescaped(rest)}>`;
  return /^[A-Za-z][A-Za-z\d+.-]*$/.test(prefix ?? '') ? `<${text}>` : null;
}

// A name links to its resource's view, whatever its scheme.
function linkTo(term, name) {
  const shown = link('resource', { term }, { title: term }, name);
  labelOf(term).then((label) => label && shown.replaceChildren(label));
  return shown;
}

export const showName = (term) => linkTo(term, briefName(term));

export function showTerm(term) {
  if (isResource(term)) return linkTo(term, shortName(term));
  if (!term.startsWith('"')) return term;
  const end = term.lastIndexOf('"');
  const suffix = term.slice(end + 1);
  return element('span', { className: end > LONG_LITERAL ? 'long' : '' },
    element('span', { className: 'literal' }, `"${unescaped(term.slice(1, end))}"`),
    element('span', { className: 'note' }, suffix.startsWith('^^') ? `^^${shortName(suffix.slice(2))}` : suffix));
}

// An IRI with a # is mostly a vocabulary's. Another may be a thing that shares its local name with many.
export const showInText = (term) => isResource(term) && term.includes('#') ? showName(term) : showTerm(term);

// An axiom or a rule, with a link for each name.
export const showText = (text) =>
  text.split(TERM_IN_TEXT).map((part, i) => i % 2 === 1 && isResource(part) ? showInText(part) : part);

export const why = (fact, text) => link('proof', { fact }, { className: 'mark derived' }, text);
