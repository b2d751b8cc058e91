// Finding things, and reading about them.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { PREFIXES, group, lookUp, page, picture, press, run, serve, shows, stoa, texts, useBrowser, view } from './harness.js';

const numbered = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join('\n');
const DATA = `${PREFIXES}
:W_0001 a owl:Class ; rdfs:label "wheel" . :W_0002 a owl:Class ; rdfs:label "spoked wheel" ; rdfs:subClassOf :W_0001 .
:WheelNut a owl:Class . :has a owl:ObjectProperty .
:Wheeled owl:equivalentClass [ owl:onProperty :has ; owl:someValuesFrom :W_0001 ] .
:Cart rdfs:subClassOf [ owl:onProperty :has ; owl:someValuesFrom [ owl:unionOf ( :W_0002 :Disc ) ] ] .
:Disc rdfs:subClassOf :W_0001 . :Sled owl:disjointWith :Wheeled . :Hybrid rdfs:subClassOf :Cart, :Sled .
:barrow a :Cart ; :pushedBy :ada . :ada :knows :bo . :bo :knows :cy .
:depot a :Store ; rdfs:label "Depot" . ${numbered(5000, (i) => `:depot :stocks :item${i} .`)}
${numbered(60, (i) => `:Kind${i} a owl:Class .`)}
:Paris_\\(Texas\\) :size 1 . <urn:isbn:1> :size 2 .
:notes { :barrow :colour "green" }`;

const { url } = await serve(['-', '--format', 'trig'], DATA);
useBrowser();

const sectionOf = (title) => texts(`h2:text-is("${title}") + * li`);

test('the search suggests by label and by local name, the best first', async () => {
  await page.goto(url);
  await page.getByLabel('Find by name').fill('Wheel');
  assert.deepEqual(await texts('[role=option]'), ['wheel :W_0001', 'Wheeled :Wheeled', 'WheelNut :WheelNut', 'spoked wheel :W_0002']);
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');
  await page.locator('h1', { hasText: "'wheel'" }).waitFor();
  await page.getByLabel('Find by name').fill('barr');
  await page.getByRole('option', { name: 'barrow :barrow' }).waitFor();
  await lookUp('spoked "wh');
  await page.locator('h1', { hasText: 'Names like' }).waitFor();
  assert.deepEqual(await texts('tr'), ['spoked wheel :W_0002']);
});

test('a name is found as the page prints it', async () => {
  await page.goto(url);
  await page.locator('.CodeMirror').waitFor();
  for (const [name, heading, size] of [[':Paris_(Texas)', ':Paris_(Texas)', 1], ['urn:isbn:1', '<urn:isbn:1>', 2]]) {
    await lookUp(name);
    await page.locator('h1', { hasText: heading }).waitFor();
    assert.deepEqual(await texts('.facts tr'), [`"${size}"^^xsd:integer loaded`]);
  }
});

test('labels stand for opaque IRIs in answers', async () => {
  await page.goto(url);
  await run('SELECT ?c { ?c rdfs:label "spoked wheel" }');
  await page.getByRole('link', { name: "'spoked wheel'" }).waitFor();
});

test('a class has its direct neighbours, its definition, its instances and their reasons', async () => {
  await view(url, 'resource', { term: ':Cart' });
  await shows("'spoked wheel'");
  assert.deepEqual(await sectionOf('Parents'), [':Wheeled 1 instance inferred: why?']);
  assert.deepEqual(await sectionOf('Children'), [':Hybrid unsatisfiable loaded']);
  assert.deepEqual(await texts('h2:text-is("Definition") + ul li'), ["SubClassOf :has some ('spoked wheel' or :Disc)"]);
  assert.deepEqual(await texts('h2:text-is("Instances") + * tr'), [':barrow loaded']);
  await picture('class');
  await page.getByRole('link', { name: 'inferred: why?' }).click();
  assert.equal((await texts('.leaf')).filter((line) => line.endsWith('axiom')).length, 4);
  await view(url, 'resource', { term: ':Hybrid' });
  await page.locator('p', { hasText: 'can have no instance' }).getByRole('link').click();
  await shows('DisjointWith');
});

test('the tree is the entailed one, and keeps its place after Back', async () => {
  await view(url, 'classes');
  for (const name of [':Wheeled', ':Cart']) await page.locator('summary', { hasText: name }).press('Enter');
  await page.locator('.leaf', { hasText: ':Hybrid unsatisfiable' }).waitFor();
  const hybrid = page.getByRole('link', { name: ':Hybrid' });
  await hybrid.focus();
  const scroll = await page.evaluate(() => scrollY);
  assert.ok(scroll > 0);
  await page.keyboard.press('Enter');
  await shows('can have no instance');
  await page.evaluate(() => history.back());
  await page.locator('.tree').waitFor();
  assert.deepEqual(await page.evaluate(() => [scrollY, document.activeElement.textContent]), [scroll, ':Hybrid']);
});

test('a resource has every predicate with its count, and pages within each', async () => {
  await view(url, 'resource', { term: ':depot' });
  assert.deepEqual((await texts('summary')).slice(0, 3), ['rdf:type 1', 'rdfs:label 1', ':stocks 5,000']);
  const seen = new Set();
  for (const number of [1, 2, 200, 201, 500]) {
    await group(':stocks').getByLabel('Page').fill(String(number));
    await page.keyboard.press('Enter');
    await shows(`to ${(number * 10).toLocaleString('en')} of 5,000`);
    for (const item of await texts('td a[title*=item]')) seen.add(item);
  }
  assert.equal(seen.size, 50);
  await view(url, 'resource', { term: ':barrow' });
  await shows('"green"');
  assert.ok((await texts('summary')).includes(':colour 1 in the graph :notes'));
  await view(url, 'resource', { term: ':knows' });
  await shows('Uses as a property');
  assert.deepEqual(await texts('.facts tr'), [':ada :bo loaded', ':bo :cy loaded']);
});

test('the picture of a neighbourhood expands', async () => {
  await view(url, 'resource', { term: ':ada' });
  await page.locator('summary', { hasText: 'Picture' }).press('Enter');
  await shows('2 of 2 facts drawn');
  await page.getByLabel('Node', { exact: true }).selectOption({ label: ':bo' });
  await press('Expand');
  await page.locator('option', { hasText: ':cy' }).waitFor({ state: 'attached' });
  assert.ok((await page.locator('.picture canvas').first().boundingBox()).width > 500);
  await picture('neighbourhood');
});

test('contradictions are all listed, in words, with links', async () => {
  const { url: own } = await serve(['-'], `${PREFIXES} [] a owl:AllDifferent ; owl:members ( :u :v ) . :u owl:sameAs :v .
    :Saw rdfs:subClassOf :Tool . :Tool owl:disjointWith :Toy . ${numbered(25, (i) => `:saw${i} a :Saw, :Toy .`)}`);
  await view(own, 'status');
  await shows('contradict in 26 ways');
  const first = await texts('article');
  await press('Next');
  await shows('21 to 26');
  const all = new Set([...first, ...await texts('article')]);
  assert.equal(all.size, 26);
  assert.match([...all].join('\n'), /Things that must differ are the same all different: :u, :v axiom :[uv] owl:sameAs :[uv] why\?/);
  assert.doesNotMatch((await texts('main'))[0], /eq-diff|cax-dw/);
  await page.locator('li', { hasText: / a :Tool/ }).first().getByRole('link', { name: 'why?' }).click();
  assert.match((await texts('.leaf'))[0], /^:saw\d+ a :Saw loaded$/);
});

test('validation results link to their resources', async () => {
  await view((await serve(['ontology.ttl', 'data.ttl', 'shapes.ttl'])).url, 'validation');
  await shows('1 result');
  assert.match((await texts('tbody tr'))[0], /^Violation :kick It has no saddle/);
  await page.getByRole('link', { name: ':kick' }).click();
  await shows('"Kick"');
  await view(url, 'validation');
  assert.match((await texts('.warning, .error'))[0], /shape/);
});

test('the status follows a change, and not what is browsed', async () => {
  const { url: own, database } = await serve(['-'], '<e:a> <e:p> <e:b>, <e:c> .');
  const figures = async () => (await texts('tr')).slice(1, 3);
  await view(own, 'status');
  const before = await figures();
  for (const name of ['resource', 'classes', 'search']) {
    await view(own, name, { term: '<e:a>', text: 'new words' });
    await page.locator('h1', { hasText: /e:a|Classes|Names like/ }).waitFor();
  }
  await view(own, 'status');
  await shows('On disk');
  assert.deepEqual(await figures(), before);
  await page.getByRole('link', { name: 'Status' }).click();
  await shows('2 loaded');
  stoa(['remove', database, '-'], '<e:a> <e:p> <e:c> .');
  await page.getByRole('link', { name: 'Status' }).click();
  await shows('1 loaded');
});

test("no view is wider than a phone", async () => {
  await page.setViewportSize({ width: 360, height: 740 });
  for (const [name, parameters, text] of [['query', {}, 'Press Run'], ['resource', { term: ':Cart' }, 'Definition'], ['classes', {}, ':Wheeled'],
    ['proof', { fact: ':barrow a :Wheeled' }, 'Each derived'], ['status', {}, 'On disk'], ['search', { text: 'wheel' }, 'Names like']]) {
    await view(url, name, parameters);
    await shows(text);
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), name);
    await picture(`phone-${name}`);
  }
});
