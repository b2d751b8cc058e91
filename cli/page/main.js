// Shows the view that the address names after its #, as in #resource?term=...
import { showClasses } from './classes.js';
import { note, problem } from './dom.js';
import { forgetLabels } from './labels.js';
import { showProof } from './proof.js';
import { showQuery } from './query.js';
import { showResource } from './resource.js';
import { showSearch, suggestIn } from './search.js';
import { json } from './server.js';
import { showStatus } from './status.js';
import { useStoredPrefixes } from './terms.js';
import { showValidation } from './validation.js';

const VIEWS = new Map(Object.entries({
  query: showQuery, resource: showResource, proof: showProof, classes: showClasses, search: showSearch,
  validation: showValidation, status: showStatus,
}));

const main = document.querySelector('main');
let leaving = new AbortController();

async function show() {
  leaving.abort();
  leaving = new AbortController();
  const { signal } = leaving;
  const [, name, parameters] = location.hash.match(/^#?([^?]*)\??(.*)$/);
  const view = VIEWS.has(name) ? name : 'query';
  for (const tab of document.querySelectorAll('nav a')) tab.ariaCurrent = tab.hash === `#${view}` ? 'page' : null;
  main.replaceChildren(note('Loading…'));
  main.focus({ preventScroll: true });
  forgetLabels();
  try {
    useStoredPrefixes(await json('prefixes', {}, signal));
    await VIEWS.get(view)(main, new URLSearchParams(parameters), signal);
  } catch (error) {
    if (!signal.aborted) main.replaceChildren(problem(error, show));
  }
}

// A link to the view that is open shows it anew.
addEventListener('click', (event) => {
  if (event.target.closest('a')?.href !== location.href || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  show();
});
addEventListener('hashchange', show);
suggestIn(document.querySelector('#search'));
show();
