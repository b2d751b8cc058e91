// The editor, its answers, and what is kept of them.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { test } from 'node:test';
import { PREFIXES, edit, edited, page, press, run, serve, shows, start, texts, useBrowser, view } from './harness.js';

const SLOW = 'SELECT (SUM(STRLEN(CONCAT(STR(?a), STR(?d), STR(?g), STR(?j), STR(?m)))) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l . ?m ?n2 ?o }';
const SPACED = '<http://example.org/workshop#a\u3000b\u00a0c>';
const DATA = `${PREFIXES}
:essay :text "${'word '.repeat(680)}" . ${SPACED} a :Bicycle .
${Array.from({ length: 400 }, (_, i) => `:crate :holds ${i} .`).join('\n')}`;

const { url } = await serve(['ontology.ttl', 'data.ttl', '-'], DATA);
useBrowser();

test('an answer has a total and pages', async () => {
  await page.goto(url);
  await run('SELECT ?n { :crate :holds ?n FILTER (?n < 250) } ORDER BY ?n');
  await shows('250 rows');
  await press('Next');
  await press('Next');
  await shows('201 to 250 of 250');
  assert.deepEqual(await texts('td'), Array.from({ length: 50 }, (_, i) => String(200 + i)));
  await run('SELECT * { :crate :holds ?a, ?b }');
  await shows('160,000 rows');
});

test('warnings, the plan and the place of an error are shown', async () => {
  await page.goto(url);
  await run('SELECT * { ?x a :Bicykle }');
  assert.match((await texts('.warning'))[0], /:Bicykle.*:Bicycle/);
  await edit('SELECT * { :crate :holds ?n }');
  await press('Analyse');
  assert.match((await texts('.plan'))[0], /400/);
  await run('SELECT *\n{ "😀" ?p ?o oops }');
  assert.equal((await texts('.fault')).join(''), 'oops');
  await page.keyboard.type(' ');
  await page.locator('.fault').waitFor({ state: 'detached' });
});

test('the editor completes prefixes, classes and properties', async () => {
  await page.goto(url);
  for (const [before, typed, after] of [['SELECT * { ?x a :Sc', 'o', 'SELECT * { ?x a :Scooter'], ['SELECT * { ?x :hasP', 'a', 'SELECT * { ?x :hasPart'],
    ['PREFIX ow', '', 'PREFIX owl: <http://www.w3.org/2002/07/owl#>']]) {
    await edit(before);
    await (typed ? page.keyboard.type(typed) : page.keyboard.press('Control+Space'));
    await page.locator('.CodeMirror-hint').first().waitFor();
    await page.keyboard.press('Enter');
    assert.equal(await edited(), after);
  }
});

test('a long text wraps, and leaves the other columns their width', async () => {
  await page.goto(url);
  await run('DESCRIBE :essay');
  await shows('1 row');
  const [subject, predicate, text] = await page.locator('td > *').evaluateAll((all) => all.map((one) => one.getBoundingClientRect().toJSON()));
  assert.ok(subject.height < 30 && predicate.height < 30 && text.height > 100 && text.right <= 1100);
});

test("only ASCII's spaces part terms", async () => {
  await page.goto(url);
  await run(`CONSTRUCT WHERE { ${SPACED} a :Product }`);
  assert.deepEqual(await texts('td'), [SPACED, 'rdf:type', ':Product']);
  await view(url, 'proof', { fact: `${SPACED} a :Product` });
  assert.deepEqual(await texts('.leaf a'), [SPACED, ':Bicycle']);
});

test('results use the prefixes that the query declares', async () => {
  await page.goto(url);
  await run('# a note\nPREFIX : <e:>\nSELECT * { VALUES ?x { :a <http://example.org/workshop#b> } }');
  assert.deepEqual(await texts('td'), [':a', '<http://example.org/workshop#b>']);
});

test('a shared address asks before it runs', async () => {
  await view(url, 'query', { query: 'ASK {}' });
  await shows('Press Run');
  assert.equal(await edited(), 'ASK {}');
});

test('edits, earlier queries and the tick are kept', async () => {
  const select = (word) => `SELECT ("${word}" AS ?x) {}`;
  const answered = (word) => page.locator(`td:has-text("${word}")`).waitFor();
  await page.goto(url);
  await run(select('first'));
  await answered('first');
  await edit(select('second'));
  await page.reload();
  await answered('first');
  assert.equal(await edited(), select('second'));
  await press('Run');
  await answered('second');
  await page.evaluate(() => history.back());
  await answered('first');
  assert.equal(await edited(), select('first'));
  await page.getByLabel('Loaded facts only').check();
  await page.getByRole('link', { name: 'Classes' }).click();
  await page.locator('.tree').waitFor();
  await page.getByRole('link', { name: 'Query' }).click();
  assert.equal(await edited(), select('first'));
  assert.ok(await page.getByLabel('Loaded facts only').isChecked());
});

test('a stopped query stays stopped', async () => {
  await page.goto(url);
  await run(SLOW);
  await shows('Running…');
  await press('Stop');
  await shows('Stopped');
  await page.reload();
  await shows('Stopped');
  assert.ok(await page.getByRole('button', { name: 'Stop' }).isDisabled());
});

test('slow queries keep no view waiting', async () => {
  const others = new AbortController();
  let ended = 0;
  const slow = Array.from({ length: 4 }, () =>
    fetch(`${url}sparql?${new URLSearchParams({ query: SLOW })}`, { signal: others.signal }).then(() => ++ended, () => {}));
  await page.goto(url);
  await page.reload();
  await page.locator('.CodeMirror').waitFor();
  await view(url, 'resource', { term: ':kick' });
  await shows('"Kick"');
  assert.equal(ended, 0);
  others.abort();
  await Promise.all(slow);
});

test('a server that has gone gives a plain message and a retry', async () => {
  const { server, database, url: own } = await serve(['ontology.ttl', 'data.ttl']);
  await page.goto(own);
  await edit('ASK {}');
  server.kill();
  await once(server, 'exit');
  await press('Run');
  await shows('The server does not answer');
  await page.getByRole('link', { name: 'Status' }).click();
  await page.locator('.CodeMirror').waitFor({ state: 'detached' });
  await shows('The server does not answer');
  await start(database, new URL(own).port);
  await press('Try again');
  await shows('On disk');
});
