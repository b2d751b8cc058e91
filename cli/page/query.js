// Each query that is run has an entry in the history. The entry's state says how the run ended, and names its draft:
// what has been typed and ticked since.
import { address, button, counted, element, fill, grouped, note, problem } from './dom.js';
import { makeEditor, markError, outlineOf } from './query_editor.js';
import { GRAPH_FORMATS, MOST_KEPT_ROWS, TABLE_FORMATS, save, showRows, showWarnings } from './rows.js';
import { sparql, wholeText } from './server.js';
import { showTerm, showText, termsOf, useDeclaredPrefixes } from './terms.js';

const FIRST = { query: '# The prefixes of the loaded files need no declaration.\nSELECT * WHERE { ?s ?p ?o } LIMIT 100', explicit: false };
const TRIPLES = { headings: ['subject', 'predicate', 'object'], cells: (line) => termsOf(line).slice(0, 3).map(showTerm) };
const SOLUTIONS = { cells: (line) => line.split('\t').map(showTerm) };

const stored = (key) => JSON.parse(sessionStorage.getItem(key));
const newDraftKey = () => `draft ${Math.random()}`;
const isSame = (a, b) => a?.query === b.query && a.explicit === b.explicit;

// These two put what they get below `status`, and return its text.
async function answer(asked, status, signal) {
  const start = performance.now();
  const time = () => `in ${grouped(Math.round(performance.now() - start))} ms`;
  const response = await sparql(asked, 'text/tab-separated-values, application/n-triples', signal);
  const holder = element('div', {}, showWarnings(response));
  status.after(holder);
  if (outlineOf(asked.query).form === 'ASK') {
    holder.append(element('h1', {}, (await wholeText(response)).trim()));
    return `Answered ${time()}`;
  }
  const count = await showRows(holder, response, response.headers.get('content-type').includes('n-triples') ? TRIPLES : SOLUTIONS);
  if (count !== null) return `${counted(count, 'row')}, ${time()}`;
  const kept = `The pages have the first ${grouped(MOST_KEPT_ROWS)} rows, and a download has all.`;
  status.textContent = `${kept} Counting…`;
  const total = Number(await wholeText(await sparql({ ...asked, show: 'count' }, 'text/plain', signal)));
  return `${counted(total, 'row')}, ${time()}. ${kept}`;
}

async function plan(asked, status, signal) {
  const response = await sparql({ ...asked, show: 'plan' }, 'text/plain', signal);
  status.after(...showWarnings(response), element('pre', { className: 'plan' }, showText(await wholeText(response))));
  return 'The plan, with the rows and the time of each step';
}

export function showQuery(main, parameters, leaving) {
  let asked = parameters.has('query') ? { query: parameters.get('query'), explicit: parameters.get('explicit') === 'true' } : null;
  if (!history.state?.draft) history.replaceState({ draft: newDraftKey(), outcome: 'not run' }, '');
  const first = stored(history.state.draft) ?? asked ?? stored('latest draft') ?? FIRST;

  const holder = element('div');
  const results = element('section');
  const saved = element('div', { ariaLive: 'polite' });
  const explicit = element('input', { type: 'checkbox', checked: first.explicit, onchange: keepDraft });
  const guard = element('input', { type: 'checkbox', checked: true });
  const format = element('select', { ariaLabel: 'Format' });
  const running = { shown: null, saved: null };
  const stop = button('Stop', stopAll);
  const draft = () => ({ query: editor.getValue(), explicit: explicit.checked });
  const noteOutcome = (outcome) => history.replaceState({ ...history.state, outcome }, '');

  function keepDraft() {
    for (const key of [history.state.draft, 'latest draft']) sessionStorage.setItem(key, JSON.stringify(draft()));
    const formats = ['CONSTRUCT', 'DESCRIBE'].includes(outlineOf(editor.getValue()).form) ? GRAPH_FORMATS : TABLE_FORMATS;
    if (format.formats === formats) return;
    Object.assign(format, { formats }).replaceChildren(...formats.map(([name]) => element('option', {}, name)));
  }

  function stopAll() {
    for (const controller of Object.values(running)) controller?.abort();
  }

  // Stops any earlier work in the same place.
  async function stoppable(place, work) {
    running[place]?.abort();
    const mine = running[place] = new AbortController();
    stop.disabled = false;
    try {
      return await work(mine.signal, () => running[place] === mine && !leaving.aborted);
    } finally {
      if (running[place] === mine) running[place] = null;
      stop.disabled = !running.shown && !running.saved;
    }
  }

  const perform = (work) => stoppable('shown', async (signal, isCurrent) => {
    const status = Object.assign(note('Running…'), { ariaLive: 'polite' });
    results.replaceChildren(element('div', {}, status));
    useDeclaredPrefixes(outlineOf(asked.query).declared);
    noteOutcome('not run');
    try {
      status.textContent = await work(asked, status, signal);
      if (isCurrent() && work === answer) noteOutcome('answered');
    } catch (error) {
      if (!isCurrent()) return;
      if (signal.aborted) noteOutcome('stopped');
      else if (asked.query === editor.getValue()) markError(editor, error.message);
      status.replaceWith(signal.aborted ? note('Stopped') : problem(error, () => perform(work)));
    }
  });

  function start(work) {
    if (!isSame(asked, draft())) {
      // The edit now has an entry of its own, and Back leads to the query as it was run.
      sessionStorage.removeItem(history.state.draft);
      history[asked === null ? 'replaceState' : 'pushState']({ draft: newDraftKey() }, '', address('query', draft()));
      asked = draft();
      keepDraft();
    }
    perform(work);
  }

  const download = () => fill(saved, () => stoppable('saved', async (signal) => {
    const [, type, extension] = format.formats[format.selectedIndex];
    saved.replaceChildren(note('Downloading…'));
    await save(await sparql({ ...draft(), 'formula-guard': guard.checked }, type, signal), `answer.${extension}`);
    return note(`Downloaded as answer.${extension}`);
  }));

  stop.disabled = true;
  main.replaceChildren(holder, element('div', { className: 'controls' },
    button('Run', () => start(answer)), stop, button('Analyse', () => start(plan)), element('label', {}, explicit, ' Loaded facts only'),
    element('span', {}, button('Download', download), ' ', format), element('label', {}, guard, ' Keep formulas as text in CSV')), saved, results);
  const editor = makeEditor(holder, first.query, () => start(answer));
  editor.on('change', keepDraft);
  editor.focus();
  keepDraft();
  leaving.addEventListener('abort', stopAll);
  // A link from elsewhere only shows its query.
  const { outcome } = history.state;
  if (outcome === 'answered') perform(answer);
  else results.append(note(outcome === 'stopped' ? 'Stopped' : 'Press Run or Ctrl-Enter to run this query. Ctrl-Space completes a name.'));
}
