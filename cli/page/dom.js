// Every element of the page is made here. A string becomes a text node, so data is never read as markup.
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.flat().filter((child) => child !== null && child !== false));
  return made;
}

export const note = (text) => element('p', { className: 'note' }, text);
export const problem = (error) => element('pre', { className: 'error', role: 'alert' }, error.message.trimEnd());
export const grouped = (number) => Number(number).toLocaleString('en');
export const counted = (number, one, many = `${one}s`) => `${grouped(number)} ${number === 1 ? one : many}`;

// A link to another view of this page. Data never becomes an address of its own.
export const link = (view, parameters, properties, ...children) =>
  element('a', { ...properties, href: `#${view}?${new URLSearchParams(parameters)}` }, ...children);

export function table(headings, rows, className = '') {
  const row = (tag, cells) => element('tr', {}, cells.map((cell) => element(tag, {}, cell)));
  return element('div', { className: 'scrolls' }, element('table', { className },
    headings && element('thead', {}, row('th', headings)),
    element('tbody', {}, rows.map((cells) => row('td', cells)))));
}

// A node of a tree. Its children are made when it is first opened, so a huge tree costs little.
export function branch(label, makeChildren, isOpen) {
  if (!makeChildren) return element('li', {}, element('div', { className: 'leaf' }, label));
  const details = element('details', { open: isOpen }, element('summary', {}, label));
  const fill = () => details.open && details.children.length === 1 && details.append(...makeChildren());
  details.addEventListener('toggle', fill);
  fill();
  return element('li', {}, details);
}
