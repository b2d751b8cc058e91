// The results of the SHACL shapes that are among the loaded facts.
import { button, counted, element, fill, grouped, note } from './dom.js';
import { MOST_KEPT_ROWS, save, showRows, showWarnings } from './rows.js';
import { ask } from './server.js';
import { showTerm, why } from './terms.js';

const HEADINGS = ['Severity', 'Resource', 'Problem', 'Path', 'Value', 'Shape'];

// What is between the quotes of a literal, which the result has for its message and for a long path.
const inWords = (term) => term.startsWith('"') ? showTerm(term).firstChild.textContent.slice(1, -1) : showTerm(term);

function cells(line) {
  const [severity, focus, path, value, message, , shape] = line.split('\t');
  const hasFact = path.startsWith('<') && value !== '';
  return [severity.match(/([^#/<>]*)>?$/)[1], showTerm(focus), element('span', { className: 'long' }, inWords(message)), inWords(path),
    [showTerm(value), hasFact && [' ', why(`${focus} ${path} ${value}`, 'why?')]], showTerm(shape)];
}

export async function showValidation(main, _parameters, signal) {
  const results = (accept) => ask('validation', { headers: { accept }, signal, cache: 'no-store' });
  const status = note('Validating…');
  const saved = element('div');
  const holder = element('section');
  const download = () => fill(saved, async () => {
    await save(await results('text/csv'), 'validation.csv');
    return note('Downloaded as validation.csv');
  });
  main.replaceChildren(element('h1', {}, 'Validation'), note('Against the SHACL shapes among the loaded facts.'), status, holder, saved);
  const response = await results('text/tab-separated-values');
  status.before(...showWarnings(response));
  const count = await showRows(holder, response, { shownHeadings: HEADINGS, cells });
  status.textContent = count === null ? `The pages have the first ${grouped(MOST_KEPT_ROWS)} results, and a download has all.` : counted(count, 'result');
  if (count !== 0) holder.append(button('Download', download));
}
