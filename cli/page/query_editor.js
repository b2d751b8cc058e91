// The editor of SPARQL: what it completes, and how it marks an error.
import { labelOf } from './labels.js';
import { json } from './server.js';
import { prefixesWith } from './terms.js';

const PROLOGUE_PART = /\s+|#.*|BASE\s*<[^>]*>|PREFIX\s+([^\s:]*):\s*<([^>]*)>/giy;
const MOST_COMPLETIONS = 20;

// The prefixes that the query declares, and its form in capitals.
export function outlineOf(query) {
  const parts = [...query.matchAll(PROLOGUE_PART)];
  const rest = query.slice(parts.reduce((length, [whole]) => length + whole.length, 0));
  return {
    declared: Object.fromEntries(parts.filter((part) => part[2] !== undefined).map(([, name, iri]) => [name, iri])),
    form: rest.match(/^[a-z]*/i)[0].toUpperCase(),
  };
}

async function namesFor(prefix, start, text, kinds) {
  const found = await Promise.all(kinds.map((kind) => json('search', { text, kind, limit: 200 }).catch(() => [])));
  const iris = [...new Set(found.flat().map(({ iri }) => iri))].filter((iri) => iri.startsWith(start));
  return Promise.all(iris.slice(0, MOST_COMPLETIONS).map(async (iri) => {
    const local = iri.slice(start.length);
    const name = /^\w[\w-]*$/.test(local) ? `${prefix}:${local}` : `<${iri}>`;
    return { text: name, displayText: `${name} ${await labelOf(`<${iri}>`) ?? ''}`.trim() };
  }));
}

async function completions(editor) {
  const to = editor.getCursor();
  const [, before, word] = editor.getLine(to.line).slice(0, to.ch).match(/^(.*?)([?$<]?[\w-]*:?[\w-]*)$/s);
  if (/^[?$<]/.test(word) || /string|comment/.test(editor.getTokenTypeAt(to) ?? '')) return null;
  const from = { line: to.line, ch: before.length };
  const prefixes = prefixesWith(outlineOf(editor.getValue()).declared);
  const [prefix, local] = word.split(':');
  if (local === undefined) {
    const spelt = (name) => /\bPREFIX\s+$/i.test(before) ? `${name}: <${prefixes[name]}>` : `${name}:`;
    return { from, to, list: Object.keys(prefixes).filter((name) => name.startsWith(word)).map(spelt) };
  }
  if (!Object.hasOwn(prefixes, prefix)) return null;
  const kinds = /(^|\s)(a|rdf:type)\s+$/.test(before) ? ['class'] : ['property', 'class'];
  const list = await namesFor(prefix, prefixes[prefix], local, kinds);
  return { from, to, list: list.filter(({ text }) => text !== word) };
}

export function makeEditor(holder, value, run) {
  const complete = (editor) => editor.showHint({ hint: completions, completeSingle: false });
  const editor = CodeMirror(holder, {
    value, mode: 'sparql', lineNumbers: true, lineWrapping: true, matchBrackets: true, screenReaderLabel: 'SPARQL query',
    extraKeys: { 'Ctrl-Enter': run, 'Cmd-Enter': run, 'Ctrl-Space': complete, Tab: false, 'Shift-Tab': false },
  });
  editor.on('inputRead', (_, { text, to }) => {
    if (text.join('\n').length === 1 && /:\w*$/.test(editor.getLine(to.line).slice(0, to.ch)) && /\w/.test(text[0])) complete(editor);
  });
  editor.on('change', () => editor.getAllMarks().filter(({ className }) => className === 'fault').forEach((old) => old.clear()));
  return editor;
}

// The server counts lines and characters from 1.
export function markError(editor, message) {
  const [, row, column] = message.match(/^query:(\d+):(\d+):/) ?? [];
  const text = editor.getLine(row - 1);
  if (text === undefined) return;
  const ch = [...text].slice(0, column - 1).join('').length;
  const length = text.slice(ch).match(/^\S*/)[0].length;
  const at = (place) => ({ line: row - 1, ch: place });
  editor.markText(at(length > 0 ? ch : Math.max(0, ch - 1)), at(ch + length), { className: 'fault' });
  editor.scrollIntoView(at(ch));
}
