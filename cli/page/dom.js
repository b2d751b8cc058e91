// Every element of the page is made here. A string becomes a text node, so data is never read as markup.
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.flat(Infinity).filter((child) => child !== null && child !== false));
  return made;
}

export const note = (...content) => element('p', { className: 'note' }, content);
export const mark = (text, kind = '') => element('span', { className: `mark ${kind}` }, text);
export const button = (text, onclick) => element('button', { type: 'button', onclick }, text);
export const grouped = (number) => Number(number).toLocaleString('en');
export const counted = (number, one, many = `${one}s`) => `${grouped(number)} ${number === 1 ? one : many}`;

// With a button, if it may help to try again.
export const problem = (error, retry) => element('div', {},
  element('pre', { className: 'error', role: 'alert' }, error.message.trimEnd()),
  Boolean(error.mayPass) && button('Try again', retry));

// The address of a view of this page. Data never becomes an address of its own.
export const address = (view, parameters) => `#${view}?${new URLSearchParams(parameters)}`;
export const link = (view, parameters, properties, ...children) =>
  element('a', { ...properties, href: address(view, parameters) }, ...children);

export function table(headings, rows, className = '') {
  const row = (tag, cells) => element('tr', {}, cells.map((cell) => element(tag, {}, cell)));
  return element('div', { className: 'scrolls' }, element('table', { className },
    headings && element('thead', {}, row('th', headings)),
    element('tbody', {}, rows.map((cells) => row('td', cells)))));
}

// Puts what `make` gives into `holder`, or else why it has failed. Of two calls, the later one wins.
export async function fill(holder, make) {
  const turn = holder.turn = Symbol('turn');
  holder.ariaBusy = 'true';
  let content;
  try {
    content = await make();
  } catch (error) {
    content = error.name === 'AbortError' ? note('Stopped') : problem(error, () => fill(holder, make));
  }
  if (holder.turn !== turn) return;
  holder.replaceChildren(...element('div', {}, content).childNodes);
  holder.ariaBusy = null;
}

// A part of a view that does not keep the rest waiting.
export function later(make) {
  const holder = element('div', {}, note('Loading…'));
  fill(holder, make);
  return holder;
}

// Its content is made when it is first opened, so a huge tree costs little. `ready` settles once it shows.
export function fold(label, make, isOpen) {
  const holder = element('div');
  const details = element('details', { open: isOpen }, element('summary', {}, label), holder);
  const show = () => details.open && (details.ready ??= fill(holder, make));
  details.addEventListener('toggle', show);
  show();
  return details;
}

// A node of a tree.
export const branch = (label, make, isOpen) =>
  element('li', {}, make ? fold(label, make, isOpen) : element('div', { className: 'leaf' }, label));

// Shows `draw(offset)` for a page of `size` items. Call `setCount` if there come to be more.
export function paged(count, size, draw) {
  const holder = element('div');
  const place = element('span', { className: 'note' });
  const number = element('input', { type: 'number', min: 1, ariaLabel: 'Page', onchange: () => go(number.value - 1) });
  const [previous, next] = [button('Previous', () => go(page - 1)), button('Next', () => go(page + 1))];
  const controls = element('div', { className: 'controls' }, previous, number, next, place);
  const last = () => Math.max(0, Math.ceil(count / size) - 1);
  let page = 0;

  function setCount(newCount) {
    count = newCount;
    controls.hidden = count <= size;
    // A disabled button would lose the keyboard's focus.
    previous.ariaDisabled = String(page === 0);
    next.ariaDisabled = String(page === last());
    number.max = last() + 1;
    place.textContent = `${grouped(page * size + 1)} to ${grouped(Math.min(count, (page + 1) * size))} of ${grouped(count)}`;
  }

  function go(wanted) {
    page = Math.min(last(), Math.max(0, Math.trunc(wanted)));
    number.value = page + 1;
    setCount(count);
    return fill(holder, () => draw(page * size));
  }

  return Object.assign(element('div', {}, holder, controls), { setCount, ready: go(0) });
}
