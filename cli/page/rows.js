// A long answer as pages of a table, and as a file.
import { element, paged, table } from './dom.js';
import { linesOf, warningsOf, wholeBody } from './server.js';

const PAGE = 100;
export const MOST_KEPT_ROWS = 100_000;
const DOWNLOAD_MILLISECONDS = 60_000;  // for the browser to take a file

// For each: its name, its media type and its files' extension.
export const TABLE_FORMATS = [['CSV', 'text/csv', 'csv'], ['TSV', 'text/tab-separated-values', 'tsv'],
  ['JSON', 'application/sparql-results+json', 'srj'], ['XML', 'application/sparql-results+xml', 'srx']];
export const GRAPH_FORMATS = [['Turtle', 'text/turtle', 'ttl'], ['N-Triples', 'application/n-triples', 'nt'],
  ['N-Quads', 'application/n-quads', 'nq'], ['TriG', 'application/trig', 'trig'], ['JSON-LD', 'application/ld+json', 'jsonld'],
  ['RDF/XML', 'application/rdf+xml', 'rdf']];

export const showWarnings = (response) =>
  warningsOf(response).map((text) => element('pre', { className: 'warning', role: 'status' }, `Warning: ${text}`));

// Shows the first page in `holder` as soon as it has come. Returns the number of rows, or null if not all are kept.
// `layout` has `cells(line)`, and `headings` unless the first line has those; `shownHeadings` take their place.
export async function showRows(holder, response, layout) {
  const lines = [];
  let { headings } = layout;
  let pages = null;

  function show() {
    pages ??= holder.appendChild(paged(lines.length, PAGE, (offset) =>
      table(layout.shownHeadings ?? headings, lines.slice(offset, offset + PAGE).map(layout.cells))));
    pages.setCount(lines.length);
  }

  for await (const batch of linesOf(response)) {
    headings ??= batch.shift()?.split('\t');
    const room = MOST_KEPT_ROWS - lines.length;
    for (const line of batch.slice(0, room)) lines.push(line);
    if (lines.length >= PAGE) show();
    if (batch.length > room) return null;
  }
  if (lines.length > 0) show();
  return lines.length;
}

// It is saved only once all of it has come.
export async function save(response, name) {
  const href = URL.createObjectURL(await wholeBody(response));
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MILLISECONDS);
}
