// The tree of classes, and the part of a resource's view that only a class has.
import { branch, counted, element, mark, note, paged } from './dom.js';
import { json } from './server.js';
import { nameOf, owl, rdfs, showName, showText, why } from './terms.js';

const PAGE = 200;

async function byName(entries) {
  const names = await Promise.all(entries.map((entry) => nameOf(entry.names[0])));
  const { compare } = new Intl.Collator('en', { numeric: true });
  return entries.map((entry, i) => [names[i], entry]).sort(([a], [b]) => compare(a, b)).map(([, entry]) => entry);
}

const showEntry = ({ names, instances, unsatisfiable }) => [
  names.map((name, i) => [i > 0 && ' = ', showName(name)]),
  instances > 0 && [' ', mark(counted(instances, 'instance'))],
  unsatisfiable && [' ', mark('unsatisfiable', 'bad')]];

export async function showClasses(main, _parameters, signal) {
  // A class may be in several places, so each place is known by the path to it.
  const place = JSON.parse(sessionStorage.getItem('tree')) ?? { open: {}, scroll: 0, followed: null };
  const save = () => sessionStorage.setItem('tree', JSON.stringify(place));

  function node(entry, above) {
    const path = above + entry.names[0];
    const item = branch(showEntry(entry), entry.children > 0 && (() => level(entry.names[0], path)), path in place.open);
    const first = item.querySelector('a');
    first.classList.toggle('followed', path === place.followed);
    first.addEventListener('click', () => { place.followed = path; });
    item.firstChild.addEventListener('toggle', ({ target }) => {
      if (target.open) place.open[path] = true;
      else delete place.open[path];
      save();
    });
    return item;
  }

  async function level(term, path) {
    const children = await byName((await json('class', { term }, signal)).children);
    if (children.length === 0) return note('The database has no class.');
    const pages = paged(children.length, PAGE, async (offset) => {
      const items = children.slice(offset, offset + PAGE).map((entry) => node(entry, path));
      await Promise.all(items.map((item) => item.firstChild.ready));
      return element('ul', {}, items);
    });
    await pages.ready;
    return pages;
  }

  const tree = element('div', { className: 'tree' }, await level('', ''));
  signal.throwIfAborted();
  main.replaceChildren(element('h1', {}, 'Classes'),
    note('Each class is under its direct superclasses, loaded or inferred. The counts include derived instances.'), tree);
  tree.querySelector('.followed')?.focus({ preventScroll: true });
  scrollTo(0, place.scroll);
  addEventListener('click', () => {
    place.scroll = scrollY;
    save();
  }, { signal });
}

// The class's own name is left out at the start of a line, and all classes that are disjoint with it share one.
function definition(term, axioms) {
  const disjoint = new Set();
  const lines = [];
  for (const text of axioms) {
    const pair = text.match(/^(<[^ ]*>) DisjointWith (<[^ ]*>)$/);
    if (pair) disjoint.add(pair[1] === term ? pair[2] : pair[1]);
    else lines.push(text.startsWith(`${term} `) ? text.slice(term.length + 1) : text);
  }
  if (disjoint.size > 0) lines.push(`DisjointWith ${[...disjoint].join(', ')}`);
  return lines.map((text) => element('li', {}, showText(text)));
}

// `view` is the server's, of the class `term`.
export async function classSections(term, view) {
  async function section(title, entries, factFor) {
    if (entries.length === 0) return [];
    const sorted = await byName(entries);
    const line = (entry) => element('li', {}, showEntry(entry), ' ',
      entry.stated ? mark('loaded') : why(factFor(entry.names[0]), 'inferred: why?'));
    return [element('h2', {}, title),
      paged(sorted.length, PAGE, (offset) => element('ul', { className: 'lines' }, sorted.slice(offset, offset + PAGE).map(line)))];
  }

  return Promise.all([
    view.self.unsatisfiable && element('p', {}, mark('unsatisfiable', 'bad'), ' This class can have no instance. ',
      why(`${term} ${rdfs('subClassOf')} ${owl('Nothing')}`, 'why?')),
    section('Equivalent classes', view.equivalents, (other) => `${term} ${owl('equivalentClass')} ${other}`),
    section('Parents', view.parents, (parent) => `${term} ${rdfs('subClassOf')} ${parent}`),
    section('Children', view.children, (child) => `${child} ${rdfs('subClassOf')} ${term}`),
    view.axioms.length > 0 && [element('h2', {}, 'Definition'), element('ul', { className: 'lines' }, definition(term, view.axioms))],
  ]);
}
