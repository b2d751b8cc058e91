import { classSections } from './classes.js';
import { element, fold, grouped, mark, note, paged, table } from './dom.js';
import { neighbourhood } from './neighbourhood.js';
import { json } from './server.js';
import { RDF_TYPE, nameOf, owl, rdfs, showInText, showTerm, termTyped, why } from './terms.js';

const PAGE = 10;
const GROUPS_PAGE = 100;
const FIRST = [RDF_TYPE, rdfs('label'), rdfs('comment')];
// A class's own sections put these better.
const OF_CLASSES = [rdfs('subClassOf'), owl('equivalentClass'), owl('disjointWith')];
const COLUMNS = { subject: ['object'], object: ['subject'], predicate: ['subject', 'object'] };

const origin = ({ subject, predicate, object, loaded }) =>
  loaded ? mark('loaded') : why(`${subject} ${predicate} ${object}`, 'derived: why?');

export async function showResource(main, parameters, signal) {
  const typed = parameters.get('term') ?? '';
  const term = termTyped(typed) ?? typed;
  const groupsAs = (as, more) => json('facts', { term, as, limit: PAGE, ...more }, signal);

  function factPages(as, { graph, predicate, count, facts: first }) {
    const factsFrom = async (offset) =>
      (await groupsAs(as, { predicate, offset })).find((group) => group.graph === graph)?.facts ?? [];
    const row = (fact) => [...COLUMNS[as].map((column) => showTerm(fact[column])), origin(fact)];
    return paged(count, PAGE, async (offset) => table(null, (offset === 0 ? first : await factsFrom(offset)).map(row), 'facts'));
  }

  function section(title, as, groups, isOpen) {
    const rank = ({ predicate }) => FIRST.includes(predicate) ? FIRST.indexOf(predicate) : FIRST.length;
    const sorted = groups.toSorted((a, b) => rank(a) - rank(b));
    const show = (group) => fold(
      [showInText(group.predicate), ' ', mark(grouped(group.count)), group.graph !== '' && [' in the graph ', showTerm(group.graph)]],
      () => factPages(as, group), isOpen(group));
    return groups.length > 0 && [element('h2', {}, title),
      paged(groups.length, GROUPS_PAGE, (offset) => sorted.slice(offset, offset + GROUPS_PAGE).map(show))];
  }

  const [asSubject, asObject, uses, view, name] = await Promise.all([
    groupsAs('subject'), groupsAs('object'), groupsAs('predicate'), json('class', { term }, signal), nameOf(term)]);
  const isClass = view.self !== null;
  const instances = asObject.find((group) => isClass && group.predicate === RDF_TYPE && group.graph === '');
  const isKnown = asSubject.length + asObject.length + uses.length > 0;
  const ofClass = isClass && await classSections(term, view);
  signal.throwIfAborted();
  main.replaceChildren(element('div', {},
    element('h1', {}, name), note(term), !isKnown && note('No graph has a fact about it.'),
    ofClass,
    instances !== undefined && [element('h2', {}, 'Instances'), factPages('object', instances)],
    section('As a subject', 'subject', asSubject, (group) => !isClass || !OF_CLASSES.includes(group.predicate)),
    section('As an object', 'object', asObject, () => !isClass),
    section('Uses as a property', 'predicate', uses, () => true),
    isKnown && [element('h2', {}, 'Neighbourhood'), fold('Picture', () => neighbourhood(term, signal), false)]));
}
