import { element, grouped, link, note, table } from './dom.js';
import { json } from './server.js';
import { shortName, showTerm } from './terms.js';

function origin({ subject, predicate, object, loaded }) {
  if (loaded) return element('span', { className: 'mark' }, 'loaded');
  return link('proof', { fact: `${subject} ${predicate} ${object}` }, { className: 'mark derived' }, 'derived: why?');
}

function section(title, { facts, more }, columns) {
  if (facts.length === 0) return [];
  const order = (fact) => `${shortName(fact.predicate)} ${fact.loaded ? 0 : 1} ${fact.subject} ${fact.object}`;
  const rows = facts.toSorted((a, b) => order(a).localeCompare(order(b)))
    .map((fact) => [...columns.map((column) => showTerm(fact[column])), origin(fact)]);
  return [element('h2', {}, title), table([...columns, 'origin'], rows, 'facts'),
    more ? note(`These are ${grouped(facts.length)} of its facts; a query gives them all.`) : ''];
}

export async function showResource(main, parameters, signal) {
  const term = parameters.get('term') ?? '';
  const about = await json('resource', { term }, signal);
  const whole = about.as_subject.facts[0]?.subject ?? about.as_object.facts[0]?.object;
  main.replaceChildren(element('h1', {}, shortName(term)), note(whole ?? 'The default graph has no fact about it.'),
    ...section('As a subject', about.as_subject, ['predicate', 'object']),
    ...section('As an object', about.as_object, ['subject', 'predicate']));
}
