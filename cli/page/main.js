// Shows the view that the address names after its #, as in #resource?term=...
import { showClasses } from './classes.js';
import { note, problem } from './dom.js';
import { showProof } from './proof.js';
import { showQuery } from './query.js';
import { showResource } from './resource.js';
import { json } from './server.js';
import { showStatus } from './status.js';
import { usePrefixes } from './terms.js';

const VIEWS = new Map(Object.entries({
  query: showQuery, resource: showResource, proof: showProof, classes: showClasses, status: showStatus,
}));

let leaving = new AbortController();

async function show() {
  leaving.abort();
  leaving = new AbortController();
  const { signal } = leaving;
  const [, name, parameters] = location.hash.match(/^#?([^?]*)\??(.*)$/);
  const view = VIEWS.has(name) ? name : 'query';
  for (const tab of document.querySelectorAll('nav a')) tab.ariaCurrent = tab.hash === `#${view}` ? 'page' : null;
  const main = document.querySelector('main');
  main.replaceChildren(note('Loading…'));
  try {
    usePrefixes(await json('prefixes', {}, signal));
    await VIEWS.get(view)(main, new URLSearchParams(parameters), signal);
  } catch (error) {
    if (!signal.aborted) main.replaceChildren(problem(error));
  }
}

document.querySelector('#look-up').addEventListener('submit', (event) => {
  event.preventDefault();
  const name = event.target.querySelector('input').value.trim();
  location.hash = `resource?${new URLSearchParams({ term: /^\w+:\/\//.test(name) ? `<${name}>` : name })}`;
});
addEventListener('hashchange', show);
show();
