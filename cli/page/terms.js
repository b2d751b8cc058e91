// Terms come from the server as N-Triples or SPARQL's TSV spells them.
import { element, link } from './dom.js';

const TERM = /"(?:[^"\\]|\\.)*"\S*|\S+/gs;
const ESCAPES = { t: '\t', b: '\b', n: '\n', r: '\r', f: '\f' };

let prefixes = [];

export function usePrefixes(known) {
  prefixes = Object.entries(known).sort(([, a], [, b]) => b.length - a.length);
}

export const termsOf = (statement) => statement.match(TERM) ?? [];

const unescaped = (text) => text.replace(/\\(u.{4}|U.{8}|.)/gs, (_, code) =>
  code.length > 1 ? String.fromCodePoint(parseInt(code.slice(1), 16)) : ESCAPES[code] ?? code);

export function shortName(term) {
  if (!term.startsWith('<')) return term;
  const iri = unescaped(term.slice(1, -1));
  const match = prefixes.find(([, start]) => iri.startsWith(start) && !/[/#\s]/.test(iri.slice(start.length)));
  return match ? `${match[0]}:${iri.slice(match[1].length)}` : `<${iri}>`;
}

// A name links to its resource's view, whatever its scheme.
export function showTerm(term) {
  if (/^(<|_:|(rdfs?|owl|xsd):)/.test(term)) return link('resource', { term }, { title: term }, shortName(term));
  if (!term.startsWith('"')) return term;
  const end = term.lastIndexOf('"');
  const suffix = term.slice(end + 1);
  return element('span', {},
    element('span', { className: 'literal' }, `"${unescaped(term.slice(1, end))}"`),
    element('span', { className: 'note' }, suffix.startsWith('^^') ? `^^${shortName(suffix.slice(2))}` : suffix));
}
