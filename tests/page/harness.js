// Servers and a headless browser for the page's tests. It is Chromium, or Firefox with STOA_BROWSER=firefox.
// With STOA_SCREENSHOTS=FOLDER, the tests keep a picture of each view.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, afterEach, before, beforeEach } from 'node:test';
import { fileURLToPath } from 'node:url';
import playwright from 'playwright-core';

const root = fileURLToPath(new URL('../..', import.meta.url));
const program = process.env.STOA ?? join(root, 'build/stoa');
const onPath = (name) => String(execFileSync('sh', ['-c', `command -v ${name}`])).trim();

export const isFirefox = process.env.STOA_BROWSER === 'firefox';
export const PREFIXES = `@prefix : <http://example.org/workshop#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .`;

export let page;
const servers = [];
let folder, browser, surprises;

export const stoa = (words, input) => execFileSync(program, words, { cwd: join(root, 'examples'), input, stdio: 'pipe' });

export async function start(database, port = '0') {
  const server = spawn(program, ['serve', database, '--port', port, '--workers', '4', '--quiet'], { stdio: ['ignore', 'pipe', 'inherit'] });
  const running = { server, database };
  servers.push(running);
  running.url = String(await once(server.stdout, 'data')).trim();
  return running;
}

// Loads the files of the examples, and `input` as -, into a new database. Gives its `server`, `database` and `url`.
export function serve(words, input) {
  folder ??= mkdtempSync(join(tmpdir(), 'stoa-'));
  const database = join(folder, `db${servers.length}`);
  stoa(['load', database, ...words], input);
  return start(database);
}

export function useBrowser() {
  before(async () => {
    // WebDriver BiDi drives Firefox as Debian ships it.
    browser = await (isFirefox
      ? playwright._bidiFirefox.launch({ executablePath: process.env.FIREFOX ?? onPath('firefox-esr') })
      : playwright.chromium.launch({
        executablePath: process.env.CHROMIUM ?? onPath('chromium'),
        args: ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'],
      }));
  });
  after(async () => {
    await browser?.close();
    for (const { server } of servers) server.kill();
    rmSync(folder, { recursive: true });
  });
  beforeEach(async () => {
    page = await browser.newPage({ viewport: { width: 1100, height: 720 } });
    page.setDefaultTimeout(15_000);
    surprises = [];
    page.on('request', (request) => servers.some((one) => request.url().includes(one.url)) || surprises.push(request.url()));
    page.on('pageerror', (error) => surprises.push(error.message));
    page.on('console', (message) => /Content.Security/.test(message.text()) && surprises.push(message.text()));
  });
  afterEach(async () => {
    assert.deepEqual(surprises, []);
    assert.equal(await page.evaluate(() => window.ran), undefined);
    assert.equal(await page.locator('main img, main script, a:not([href^="#"])').count(), 0);
    await page.close();
  });
}

// Firefox's driver waits for a load even if only the part after # changes.
export function view(url, name, parameters) {
  const hash = `#${name}?${new URLSearchParams(parameters)}`;
  return page.url().startsWith(url) ? page.evaluate((to) => { location.hash = to; }, hash) : page.goto(url + hash);
}

export const shows = (text) => page.getByText(text).first().waitFor();
export const press = (name) => page.getByRole('button', { name, exact: true }).click();

export async function texts(selector) {
  await page.locator(selector).first().waitFor();
  await page.waitForFunction(() => document.querySelector('[aria-busy]') === null);
  return (await page.locator(selector).allInnerTexts()).map((text) => text.replace(/[ \t\n]+/g, ' ').trim());
}

export async function picture(name) {
  if (process.env.STOA_SCREENSHOTS) await page.screenshot({ path: join(process.env.STOA_SCREENSHOTS, `${name}.png`), fullPage: true, caret: 'initial' });
}

export const edited = async () => (await page.waitForFunction(() => document.querySelector('.CodeMirror')?.CodeMirror.getValue())).jsonValue();

export async function edit(query) {
  await page.locator('.CodeMirror').click();
  await page.evaluate((text) => {
    const editor = document.querySelector('.CodeMirror').CodeMirror;
    editor.setValue(text);
    editor.execCommand('goDocEnd');
  }, query);
}

export async function run(query) {
  await edit(query);
  await page.keyboard.press('Control+Enter');
}

export async function lookUp(text) {
  await page.getByLabel('Find by name').fill(text);
  await page.keyboard.press('Enter');
}

// The group of a resource's facts that has this predicate.
export const group = (predicate) => page.locator('details', { has: page.locator(`summary a:text-is("${predicate}")`) }).first();
