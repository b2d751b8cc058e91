import { branch, element, mark, note } from './dom.js';
import { json } from './server.js';
import { showInText, showText, termsOf } from './terms.js';

// A proof shares its steps, so as a tree it can be exponentially larger.
const MOST_OPEN_STEPS = 60;

function showFact(fact) {
  const terms = termsOf(fact);
  const isTriple = terms.length === 3 && !/^[^"]*\(.*\)$/s.test(fact);
  return isTriple ? terms.map((term) => [showInText(term), ' ']) : [showText(fact), ' '];
}

export async function showProof(main, parameters, signal) {
  const { root, steps } = await json('explain', { fact: parameters.get('fact') ?? '' }, signal);
  const opened = new Set();

  function node(id) {
    const step = steps[id];
    if (step.kind === 'loaded') return branch([showFact(step.fact), mark('loaded')]);
    const isOpen = !opened.has(id) && opened.size < MOST_OPEN_STEPS;
    opened.add(id);
    return branch([showFact(step.fact), mark('derived', 'derived')], () => [
      element('div', { className: 'reason' }, 'by ', showText(step.reason)),
      element('ul', {}, (step.axioms ?? []).map((axiom) => branch([showText(axiom), ' ', mark('axiom')])),
        step.shown.map(node), step.absent.map((fact) => branch([showText(fact), ' ', mark('does not hold')]))),
    ], isOpen);
  }

  main.replaceChildren(element('h1', {}, 'Proof'), note('Each derived fact follows from those below it.'),
    element('div', { className: 'tree' }, element('ul', {}, node(root))));
}
