import { counted, element, grouped, note, table } from './dom.js';
import { json } from './server.js';

function finding(title, count, examples) {
  return element('details', { open: examples.length <= 10 },
    element('summary', {}, title, ' ', element('span', { className: 'mark' }, counted(count, 'time'))),
    examples.map((text) => element('pre', {}, text)),
    count > examples.length && note(`and ${grouped(count - examples.length)} more`));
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
    ...stats.consistent ? [note('None was found.')]
      : stats.contradictions.map(({ cause, count, examples }) => finding(cause, count, examples)),
    element('h2', {}, 'Axioms not fully covered'),
    note(stats.complete ? 'None: every axiom is fully applied.' : 'Answers that depend on these may be missing.'),
    ...Object.entries(stats.uncovered_axioms).map(([kind, count]) => finding(kind, count, stats.uncovered_texts[kind] ?? [])));
}
