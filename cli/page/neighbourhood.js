// A picture of a resource among those that its facts link it to.
import { button, counted, element, fill, note } from './dom.js';
import { json } from './server.js';
import { nameOf, owl, showTerm } from './terms.js';

const MOST_ASKED = 50;
const MOST_OF_A_PREDICATE = 5;
const MOST_AT_ONCE = 24;

const LAYOUT = { name: 'cose', animate: false, numIter: 300, randomize: true, idealEdgeLength: 90, nodeDimensionsIncludeLabels: true };
const STYLE = [
  { selector: 'node', style: { label: 'data(name)', width: 14, height: 14, 'font-size': 12, 'background-color': '#9aa6b2', 'text-wrap': 'ellipsis', 'text-max-width': 160 } },
  { selector: 'node.expanded', style: { 'background-color': '#1f5a8a', width: 20, height: 20 } },
  { selector: 'edge', style: { label: 'data(name)', width: 1, 'font-size': 10, color: '#5b6775', 'curve-style': 'bezier', 'target-arrow-shape': 'triangle', 'text-rotation': 'autorotate' } },
  { selector: 'edge[!loaded]', style: { 'line-style': 'dashed', 'line-color': '#c99a3c' } },
];

// Takes a fact of each predicate in turn, and blank nodes only if there is little else.
async function someFacts(term, signal) {
  const groups = (await Promise.all(['subject', 'object'].map((as) => json('facts', { term, as, limit: MOST_ASKED }, signal)))).flat();
  const other = ({ subject, object }) => subject === term ? object : subject;
  const inTurn = (isWanted) => groups
    .flatMap((group) => group.facts.filter((fact) => isWanted(other(fact))).slice(0, MOST_OF_A_PREDICATE).map((fact, turn) => ({ ...fact, turn })))
    .sort((a, b) => a.turn - b.turn);
  const named = inTurn((end) => end.startsWith('<') && ![term, owl('Thing'), owl('Nothing')].includes(end));
  const facts = named.length >= MOST_OF_A_PREDICATE ? named : [...named, ...inTurn((end) => end.startsWith('_:') && end !== term)];
  return { facts: facts.slice(0, MOST_AT_ONCE), count: groups.reduce((sum, group) => sum + group.count, 0) };
}

export async function neighbourhood(centre, signal) {
  const { default: cytoscape } = await import('./cytoscape.js');
  const canvas = element('div', { className: 'picture', role: 'img', ariaLabel: 'The neighbourhood. The list below has its nodes.' });
  const choice = element('select', { ariaLabel: 'Node' });
  const status = element('div', { ariaLive: 'polite' });
  let graph = null;
  // The library needs the canvas to have its size.
  const watcher = new ResizeObserver(() => {
    if (graph !== null) return;
    graph = cytoscape({ container: canvas, style: STYLE, maxZoom: 1.5 });
    graph.on('tap', 'node', ({ target }) => expand(target.id()));
    expand(centre);
  });
  watcher.observe(canvas);
  signal.addEventListener('abort', () => {
    watcher.disconnect();
    graph?.destroy();
  });

  function addNode(id, name) {
    if (graph.hasElementWithId(id)) return;
    graph.add({ data: { id, name } });
    choice.append(element('option', { value: id }, name));
  }

  const expand = (term) => fill(status, async () => {
    const { facts, count } = await someFacts(term, signal);
    const terms = [term, ...facts.flatMap(({ subject, predicate, object }) => [subject, predicate, object])];
    const names = new Map(await Promise.all(terms.map(async (each) => [each, await nameOf(each)])));
    addNode(term, names.get(term));
    for (const { subject, predicate, object, loaded } of facts) {
      const id = `${subject} ${predicate} ${object}`;
      for (const end of [subject, object]) addNode(end, names.get(end));
      if (!graph.hasElementWithId(id)) graph.add({ data: { id, source: subject, target: object, name: names.get(predicate), loaded } });
    }
    graph.getElementById(term).addClass('expanded');
    graph.layout(LAYOUT).run();
    choice.value = term;
    return note(showTerm(term), `: ${facts.length} of ${counted(count, 'fact')} drawn. Dashed lines are derived. A click expands a node.`);
  });

  return [canvas, element('div', { className: 'controls' }, choice, button('Expand', () => expand(choice.value))), status];
}
