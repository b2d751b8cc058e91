import { branch, counted, element, note } from './dom.js';
import { firstLines, sparql } from './server.js';
import { shortName, showTerm } from './terms.js';

const OWL = 'http://www.w3.org/2002/07/owl#';
const RDFS = 'http://www.w3.org/2000/01/rdf-schema#';
const MOST_OPEN_CLASSES = 80;

// The classes of RDF's and OWL's own vocabularies would bury the ontology's.
const isShown = (term) => term.startsWith('<') &&
  !/^<http:\/\/www\.w3\.org\/(2002\/07\/owl|2000\/01\/rdf-schema|1999\/02\/22-rdf-syntax-ns|2001\/XMLSchema)#/.test(term);

async function rowsOf(query, signal) {
  const { lines } = await firstLines(await sparql({ query }, 'text/tab-separated-values', signal), Infinity);
  return lines.slice(1).map((line) => line.split('\t')).filter(([first]) => isShown(first));
}

// Gives each class its `equals` and its direct `children`. Returns those at the top.
function arrange(classes) {
  const isBelow = (a, b) => a.above.has(b) && !b.above.has(a);
  const all = [...classes.values()].sort((a, b) => shortName(a.term).localeCompare(shortName(b.term)));
  const merged = new Set();
  for (const one of all.values()) {
    if (merged.has(one)) continue;
    one.equals = [...one.above].filter((other) => other !== one && other.above.has(one));
    for (const other of one.equals) merged.add(other);
  }
  const tops = [];
  for (const one of all.filter((each) => !merged.has(each))) {
    const above = [...one.above].filter((other) => isBelow(one, other) && !merged.has(other));
    const parents = above.filter((parent) => !above.some((between) => isBelow(between, parent)));
    for (const siblings of parents.length > 0 ? parents.map((parent) => parent.children) : [tops]) siblings.push(one);
  }
  return tops;
}

export async function showClasses(main, _parameters, signal) {
  const [counts, pairs, declared] = await Promise.all([
    'SELECT ?c (COUNT(*) AS ?n) { ?x a ?c } GROUP BY ?c',
    `SELECT ?c ?d { ?c <${RDFS}subClassOf>+ ?d FILTER (isIRI(?c) && isIRI(?d)) }`,
    `SELECT ?c { VALUES ?kind { <${OWL}Class> <${RDFS}Class> } ?c a ?kind }`,
  ].map((query) => rowsOf(query, signal)));
  const classes = new Map();
  const named = (term) => classes.get(term) ?? classes.set(term, { term, members: 0, above: new Set(), children: [] }).get(term);
  for (const [term] of declared) named(term);
  for (const [term, members] of counts) named(term).members = Number(members);
  for (const [sub, sup] of pairs) named(sub).above.add(isShown(sup) ? named(sup) : named(sub));

  const tops = arrange(classes);
  let shown = tops.length;
  function node(one) {
    const label = [showTerm(one.term), ...one.equals.flatMap((other) => [' = ', showTerm(other.term)]), ' ',
      element('span', { className: 'mark' }, counted(one.members, 'instance'))];
    shown += one.children.length;
    return branch(label, one.children.length > 0 && (() => [element('ul', {}, one.children.map(node))]), shown <= MOST_OPEN_CLASSES);
  }
  main.replaceChildren(element('h1', {}, 'Classes'),
    note(`${counted(classes.size, 'class', 'classes')}, by rdfs:subClassOf. The counts include derived instances.`),
    element('ul', { className: 'tree' }, tops.map(node)));
}
