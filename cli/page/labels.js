// The labels that stand for opaque IRIs. The terms that one turn of drawing meets are asked for together.
import { json } from './server.js';

const MOST_CHARACTERS = 6000;  // of one request's address, for the sake of proxies

let known = new Map();
let batch = null;

export function forgetLabels() {
  known = new Map();
}

function newBatch() {
  const made = { terms: [], characters: 0 };
  made.labels = Promise.resolve().then(() => {
    if (batch === made) batch = null;
    return json('labels', made.terms.map((term) => ['term', term]));
  }).catch(() => ({}));  // the IRIs then stand for themselves
  return made;
}

// Gives undefined if the IRI needs no label, or has none.
export function labelOf(term) {
  if (!term.startsWith('<')) return Promise.resolve(undefined);
  if (!known.has(term)) {
    if (batch === null || batch.characters > MOST_CHARACTERS) batch = newBatch();
    batch.terms.push(term);
    batch.characters += encodeURIComponent(term).length;
    known.set(term, batch.labels.then((labels) => labels[term]));
  }
  return known.get(term);
}
