import { counted, element, grouped, later, mark, note, paged, table } from './dom.js';
import { json } from './server.js';
import { showText, why } from './terms.js';

const PAGE = 20;
// How the cause of a contradiction ends if a search has found it.
const BY_SEARCH = ' (dl)';

function finding(title, count, examples) {
  return element('details', { open: examples.length <= 10 },
    element('summary', {}, title, ' ', mark(counted(count, 'time'))),
    examples.map((text) => element('pre', {}, showText(text))),
    examples.length > 0 && count > examples.length && note(`and ${grouped(count - examples.length)} more`));
}

const violation = ({ cause, axiom, premises }) => element('article', {}, element('h3', {}, cause),
  element('ul', { className: 'lines' }, axiom !== '' && element('li', {}, showText(axiom), ' ', mark('axiom')),
    premises.map(({ text, fact }) => element('li', {}, showText(text), fact !== '' && [' ', why(fact, 'why?')]))));

async function violations(signal) {
  const from = (offset) => json('violations', { offset, limit: PAGE }, signal);
  const first = await from(0);
  return first.count > 0 && [note(`The facts contradict in ${counted(first.count, 'way')}.`),
    paged(first.count, PAGE, async (offset) => (offset === 0 ? first : await from(offset)).violations.map(violation))];
}

function contradictions({ consistent, contradictions: found, unchecked }, signal) {
  if (consistent) return [note(unchecked ?? 'None was found.')];
  const causes = found.filter(({ cause }) => cause.endsWith(BY_SEARCH)).map(({ examples }) => element('article', {},
    element('h3', {}, 'These facts and axioms cannot all hold'), examples.map((text) => element('pre', {}, showText(text)))));
  return [unchecked ? note(unchecked) : '', ...causes, later(() => violations(signal)),
    element('p', {}, why('contradiction', 'Show a smallest set that contradicts'))];
}

function coverage({ complete, reasoning }) {
  if (!complete) return 'Answers that depend on these may be missing.';
  return reasoning === 'none' ? 'There are no axioms, and this mode would apply none.' : 'None: every axiom is fully applied.';
}

export async function showStatus(main, _parameters, signal) {
  const stats = await json('stats', {}, signal);
  main.replaceChildren(
    element('h1', {}, 'Status'),
    table(null, [
      ['Reasoning', stats.reasoning + (stats.union_graphs ? ', over all graphs' : '')],
      ['Facts', `${grouped(stats.loaded_facts)} loaded, ${grouped(stats.derived_facts)} derived`],
      ['Terms', grouped(stats.terms)],
      ['Rules', `${grouped(stats.ontology_rules + stats.demanded_rules)} from the ontology, ${grouped(stats.user_rules)} from rule files`],
      ['On disk', counted(stats.bytes_on_disk, 'byte')],
    ]),
    element('h2', {}, 'Contradictions'),
    ...contradictions(stats, signal),
    element('h2', {}, 'Axioms not fully covered'),
    note(coverage(stats)),
    ...Object.entries(stats.uncovered_axioms).map(([kind, count]) => finding(kind, count, stats.uncovered_texts[kind] ?? [])));
}
