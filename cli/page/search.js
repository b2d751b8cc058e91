// The box that finds things by name, and the view of all that it has found.
import { address, element, link, note, table } from './dom.js';
import { json } from './server.js';
import { shortName, termTyped } from './terms.js';

const MOST_SUGGESTIONS = 10;
const MOST_FOUND = 200;

export async function showSearch(main, parameters, signal) {
  const text = parameters.get('text') ?? '';
  const found = await json('search', { text, limit: MOST_FOUND }, signal);
  const row = ({ iri, name }) => [link('resource', { term: `<${iri}>` }, {}, name), shortName(`<${iri}>`)];
  main.replaceChildren(element('h1', {}, `Names like “${text}”`),
    found.length > 0 ? table(null, found.map(row)) : note('No label or local name has these words.'),
    found.length === MOST_FOUND ? note(`These are the best ${MOST_FOUND}. More letters find fewer.`) : '');
}

export function suggestIn(form) {
  const [input, list] = form.children;
  let asking = new AbortController();
  let active = -1;

  function activate(index) {
    active = index;
    [...list.children].forEach((option, i) => { option.ariaSelected = String(i === index); });
    input.setAttribute('aria-activedescendant', list.children[index]?.id ?? '');
  }

  function offer(found) {
    list.replaceChildren(...found.map(({ iri, name }, i) => element('li', {
      id: `suggestion-${i}`, role: 'option', term: `<${iri}>`,
      onmousedown: (event) => event.preventDefault(),  // the input keeps the focus, and so the list stays
      onclick: () => go(`<${iri}>`),
    }, name, ' ', element('span', { className: 'note' }, shortName(`<${iri}>`)))));
    list.hidden = found.length === 0;
    input.ariaExpanded = String(!list.hidden);
    activate(-1);
  }

  function close() {
    asking.abort();
    offer([]);
  }

  function go(term) {
    close();
    location.hash = term ? address('resource', { term }) : address('search', { text: input.value.trim() });
  }

  input.addEventListener('input', async () => {
    asking.abort();
    const { signal } = asking = new AbortController();
    activate(-1);
    const text = input.value.replace(/^.*[:#/]/, '');
    // The request itself goes on, as to stop it would end a worker that has the index at hand. Enter reports a failure.
    const found = await json('search', { text, limit: MOST_SUGGESTIONS }).catch(() => []);
    if (!signal.aborted) offer(found);
  });
  input.addEventListener('keydown', (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.key === 'Escape') close();
    if (step === undefined) return;
    event.preventDefault();
    activate(Math.max(-1, Math.min(list.children.length - 1, active + step)));
  });
  input.addEventListener('blur', close);
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    go(list.children[active]?.term ?? termTyped(input.value.trim()));
  });
}
