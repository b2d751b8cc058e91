// Each view of the server's page, on the examples.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { PREFIXES, edit, group, isFirefox, lookUp, page, picture, run, serve, shows, texts, useBrowser, view } from './harness.js';

const MARKUP = '<img src=x onerror="window.ran=1"><script>window.ran=1</script>';
const MORE = `
${PREFIXES}
:Tandem rdfs:subClassOf :Bicycle . :Bike owl:equivalentClass :Bicycle . :Supplier a owl:Class .
:Product rdfs:subClassOf [ owl:unionOf ( :Bicycle :Scooter ) ] .
:workshop owl:imports :elsewhere .
:Tool owl:disjointWith :Toy . :mallet a :Tool, :Toy .
:kick rdfs:comment ${JSON.stringify(MARKUP)} ; rdfs:seeAlso <javascript:window.ran=1> ; :seller [ :name "Zoë"@de ] .
:remark rdfs:subPropertyOf rdfs:comment . :folder :remark ${JSON.stringify(`${MARKUP} (a\tb)`)} .`;

const { url } = await serve(['ontology.ttl', 'data.ttl', 'rules.rls', '-'], MORE);
useBrowser();

test('a query leads to a resource, and a derived fact to its proof', async () => {
  await page.goto(url);
  await run('SELECT ?product ?name ?supplier WHERE {\n  ?product a :Product ; :name ?name ; :waitsFor ?supplier .\n}\nORDER BY ?name');
  assert.deepEqual(await texts('tr'), ['?product ?name ?supplier', ':kick "Kick" :ballworks', ':tourer "Tourer" :ballworks']);
  assert.deepEqual(await texts('.cm-keyword'), ['SELECT', 'WHERE', 'ORDER', 'BY']);
  await picture('query');

  await page.getByRole('link', { name: ':tourer' }).click();
  const facts = await texts('.facts tr');
  for (const fact of [':Bicycle loaded', ':Product derived: why?', ':hub derived: why?'])
    assert.ok(facts.includes(fact), `${fact} in ${facts}`);
  await picture('resource');

  await group(':waitsFor').getByRole('link', { name: 'why' }).click();
  assert.equal((await texts('.tree summary'))[0], ':tourer :waitsFor :ballworks derived');
  assert.match((await texts('.reason'))[0], /^by rules\.rls:4/);
  assert.ok((await texts('.tree li li li .leaf')).includes(':tourer :hasPart :rearWheel loaded'));
  await picture('proof');

  await page.goBack();
  await page.goBack();
  assert.equal((await texts('th:text("?name") >> xpath=ancestor::table//tr')).length, 3);
});

test('each form of query has its result, and an error its place', async () => {
  await page.goto(url);
  await run('ASK { :kick a :Product }');
  assert.deepEqual(await texts('section h1'), ['true']);
  await page.getByLabel('Loaded facts only').check();
  await page.getByRole('button', { name: 'Run' }).click();
  await page.locator('section h1:text("false")').waitFor();
  await run('CONSTRUCT WHERE { :kick :name ?name }');
  assert.deepEqual(await texts('tbody tr'), [':kick :name "Kick"']);
  await run('SELECT ?x {\n ?x }');
  assert.match((await texts('.error'))[0], /^query:2:5: /);
  await run('SELECT ?a ?d ?g ?j ?m { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l . ?m ?n ?o }');
  await shows('The pages have the first 100,000 rows');
  assert.equal(await page.locator('tbody tr').count(), 100);
});

test('data is text in every view', async () => {
  await page.goto(url);
  await run('SELECT ?o { :kick ?p ?o }');
  assert.ok((await texts('td')).includes(`"${MARKUP}"`));
  await page.getByRole('link', { name: 'javascript:' }).click();
  await page.locator('h1:text("<javascript:window.ran=1>")').waitFor();
  await page.getByRole('link', { name: ':kick' }).click();
  await group(':seller').getByRole('link', { name: '_:' }).click();
  await page.getByRole('cell', { name: '"Zoë"@de' }).waitFor();
  await lookUp(':folder');
  await group('rdfs:comment').getByRole('link', { name: 'why' }).click();
  assert.deepEqual(await texts('.leaf'), [`:folder :remark "${MARKUP} (a b)" loaded`]);
  await view(url, 'resource', { term: MARKUP });
  assert.match((await texts('.error'))[0], /<img src=x/);
  await view(url, 'search', { text: MARKUP });
  await shows(`Names like “${MARKUP}”`);
});

test('the hierarchy has direct subclasses, equal classes and counts', async () => {
  await page.goto(`${url}#classes`);
  const lines = () => texts('.tree summary, .tree .leaf');
  assert.deepEqual(await lines(), [':Product 3 instances', ':Supplier', ':Tool 1 instance', ':Toy 1 instance']);
  for (const name of [':Product', ':Bicycle']) await page.locator('summary', { hasText: name }).press('Enter');
  await shows(':Tandem');
  assert.deepEqual((await lines()).slice(1, 4), [':Bicycle = :Bike 2 instances', ':Tandem', ':Scooter 1 instance']);
  await picture('classes');
});

test('the status has the contradictions and the axioms that are not covered', async () => {
  await page.goto(`${url}#status`);
  const [contradiction] = await texts('article');
  const [missing, waiting] = await texts('details');
  assert.match(contradiction, /disjoint.*mallet/is);
  assert.match(missing, /imports .*elsewhere/);
  assert.match(waiting, /reasoning by cases/);
  await picture('status');
});

test('the status does not vouch for what reasoning has not looked at', async () => {
  const clash = `PREFIX : <e:> PREFIX owl: <http://www.w3.org/2002/07/owl#>
    :Tool owl:disjointWith :Toy . :mallet a :Tool, :Toy .`;
  for (const [options, unchecked, kind] of [
    [['--reasoning', 'none'], /Nothing was checked: the reasoning mode none/, /not applied, since the reasoning mode is none 1 time/],
    [['--reasoning', 'rdfs'], /Nothing was checked: the reasoning mode rdfs/, /owl:disjointWith 1 time/],
    [['--graph', 'e:g'], /Nothing was checked in the named graphs, which hold 3 triples/, /in a named graph, which is not applied 1 time/],
  ]) {
    await view((await serve(['-', ...options], clash)).url, 'status');
    assert.match((await texts('details'))[0], kind);
    const [status] = await texts('main');
    assert.match(status, unchecked);
    assert.doesNotMatch(status, /None was found|every axiom is fully applied/);
  }
  await picture('unchecked');
  await view((await serve(['ontology.ttl', 'data.ttl'])).url, 'status');
  assert.deepEqual(await texts('h2 + .note'), ['None was found.', 'None: every axiom is fully applied.']);
});

test('a download keeps formulas as text unless told not to', { skip: isFirefox && 'its driver gives no downloads' }, async () => {
  async function downloaded() {
    const [file] = await Promise.all([page.waitForEvent('download'), page.getByRole('button', { name: 'Download' }).click()]);
    return [file.suggestedFilename(), readFileSync(await file.path(), 'utf8')];
  }
  await page.goto(url);
  await run('SELECT * { VALUES (?text ?number) { ("=1+1" -7) } }');
  await page.getByText('1 row').waitFor();
  assert.deepEqual(await downloaded(), ['answer.csv', "text,number\r\n'=1+1,-7\r\n"]);
  await page.getByLabel('Keep formulas as text').uncheck();
  assert.deepEqual(await downloaded(), ['answer.csv', 'text,number\r\n=1+1,-7\r\n']);
  await run('CONSTRUCT WHERE { :kick :name ?name }');
  await page.getByRole('cell', { name: '"Kick"' }).waitFor();
  const [name, turtle] = await downloaded();
  assert.equal(name, 'answer.ttl');
  assert.match(turtle, /:kick :name "Kick"/);
  await page.getByLabel('Format').selectOption('JSON-LD');
  assert.match(JSON.stringify(JSON.parse((await downloaded())[1])), /"Kick"/);
  await edit('SELECT * { ?s ?p ?o . ?a ?b ?c } LIMIT 2345');
  await page.getByLabel('Format').selectOption('JSON');
  assert.equal(JSON.parse((await downloaded())[1]).results.bindings.length, 2345);
});
