// The page, opened from disk in Chromium.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { unzipSync } from 'fflate';
import sharp from 'sharp';
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from 'vitest';
import { MESH_FORMATS } from '../../src/io/formats.js';
import { parseMesh } from '../../src/io/meshes.js';
import { parsePoints } from '../../src/io/points/points.js';
import { launchBrowser } from '../support/browser.js';
import { bluemesh, dataFolder, scratch } from '../support/cli.js';

const at = scratch();
let browser, page, faults;

beforeAll(async () => {
  expect(bluemesh(['app', '-o', at('page.html')]).status).toBe(0);
  browser = await launchBrowser();
});
afterAll(() => browser?.close());

beforeEach(async () => {
  page = await browser.newPage({ viewport: { width: 1000, height: 700 }, offline: true });
  const url = pathToFileURL(at('page.html')).href;
  faults = [];
  page.setDefaultTimeout(120_000);
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('pageerror', (error) => faults.push(error.message));
  page.on(
    'request',
    (request) => request.url() !== url && !/^(data|blob):/.test(request.url()) && faults.push(request.url()),
  );
  await page.goto(url);
});
afterEach(async () => {
  await page.close();
  expect(faults).toEqual([]);
});

const press = (name) => page.getByRole('button', { name, exact: true }).click();
const control = (label) => page.locator('fieldset:enabled').getByLabel(label, { exact: true });
const status = () => page.locator('#status').innerText();
const finished = () => page.locator('#busy').waitFor({ state: 'hidden' });
const drawn = () => page.locator('[data-drawn][aria-busy=false]').waitFor();

/** Drops files, given by name as text or bytes. */
async function drop(files) {
  const encoded = Object.entries(files).map(([name, content]) => [name, Buffer.from(content).toString('base64')]);
  const dataTransfer = await page.evaluateHandle((entries) => {
    const transfer = new DataTransfer();
    for (const [name, text] of entries) transfer.items.add(new File([Uint8Array.fromBase64(text)], name));
    return transfer;
  }, encoded);
  await page.dispatchEvent('body', 'drop', { dataTransfer });
  await finished();
}

async function download() {
  const [saved] = await Promise.all([page.waitForEvent('download'), page.locator('#download').click()]);
  await saved.saveAs(at('downloads', saved.suggestedFilename()));
  return at('downloads', saved.suggestedFilename());
}

/** The processor time of the longest task on a page's main thread, in milliseconds. Other load does not stretch it. */
function longestTask(trace) {
  const events = JSON.parse(trace).traceEvents;
  const mains = new Set(events.filter(({ args }) => args?.name === 'CrRendererMain').map(({ tid }) => tid));
  const times = events.filter(({ tid, tdur }) => mains.has(tid) && tdur).map(({ tdur }) => tdur / 1000);
  expect(times.length).toBeGreaterThan(100);
  return times.reduce((a, b) => Math.max(a, b));
}

test('an STL is dropped and remeshed, a second run is cancelled, and the download has no obtuse triangle', async () => {
  await browser.startTracing(page, { categories: ['toplevel'] });
  await drop({ 'part.stl': readFileSync('meshes/bracket.stl') });
  await control('Amount').fill('3000');
  await press('Remesh');
  await finished();
  expect(await status()).toMatch(/^Every promise is kept/);
  await drawn();
  expect(await page.locator('figcaption span').allInnerTexts()).toEqual([
    expect.stringMatching(/^474 vertices · 44% obtuse/),
    expect.stringMatching(/^3,000 vertices · 0 obtuse/),
  ]);
  const command = await page.locator('#command').innerText();

  await control('Amount').fill('1000000');
  await press('Remesh');
  await page.locator('progress[value]').waitFor();
  await press('Cancel');
  await finished();
  expect(await status()).toBe('Cancelled.');

  const file = await download();
  expect(longestTask(await browser.stopTracing())).toBeLessThan(200);
  expect(JSON.parse(bluemesh(['quality', file, '--json']).stdout)).toMatchObject({
    vertices: 3000,
    obtuse: 0,
    genus: 3,
  });

  expect(command).toBe('bluemesh remesh part.stl -n 3000 -o part-remeshed.stl');
});

test('a broken file and a wrong number get their messages, and a name stays text', async () => {
  const name = '<img src=x onerror=alert(1)>.obj';
  await drop({ [name]: 'v 0 0 0\nv 1 0 0\nf 1 2 9\n' });
  expect(await status()).toMatch(/^<img src=x onerror=alert\(1\)>\.obj: line 3/);
  await drop({ [name]: readFileSync('meshes/double-torus.obj') });
  await drawn();
  expect([await page.locator('#name').innerText(), await page.locator('img').count()]).toEqual([name, 0]);
  await control('Amount').fill('many');
  await press('Remesh');
  await finished();
  expect(await status()).toMatch(/must be .*a whole number.*"many"/);
});

test('a textured model keeps its texture, gives coloured points, and is saved in every format', async () => {
  const picture = await sharp({ create: { width: 4, height: 4, channels: 3, background: '#00ff00' } })
    .png()
    .toBuffer();
  await drop({
    'tile.obj': 'mtllib tile.mtl\nusemtl a\nv 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1 4/1\n',
  });
  expect(await page.locator('#warnings').innerText()).toContain('tile.mtl');
  await drop({ 'tile.mtl': 'newmtl a\nmap_Kd maps/Green.png\n', 'green.png': picture });
  await control('Amount').fill('200');
  await press('Remesh');
  await finished();
  await drawn();
  const middle = await page
    .locator('canvas')
    .last()
    .evaluate((canvas) => [...canvas.getContext('2d').getImageData(canvas.width / 2, canvas.height / 2, 1, 1).data]);
  expect(middle).toEqual([0, expect.toSatisfy((green) => green > 200), 0, 255]);

  for (const format of MESH_FORMATS) {
    await control('Save as').selectOption(format);
    const file = await download();
    const archive = file.endsWith('.zip')
      ? unzipSync(readFileSync(file))
      : { [`tile-remeshed.${format}`]: readFileSync(file) };
    const mesh = await parseMesh(archive[`tile-remeshed.${format}`], { format, loadResource: (name) => archive[name] });
    expect(mesh.indices.length, format).toBeGreaterThan(900);
    if (['obj', 'glb'].includes(format)) expect(picture.equals(mesh.materials[0].texture.bytes), format).toBe(true);
  }

  await page.getByLabel('Points', { exact: true }).check();
  await control('Amount').fill('50');
  await press('Sample');
  await finished();
  const { positions, attributes } = await parsePoints(readFileSync(await download()));
  expect([positions.length, ...attributes.color.data.subarray(0, 3)]).toEqual([150, 0, 1, 0]);
});

test('every choice of every control runs, on a phone', async () => {
  await page.setViewportSize({ width: 360, height: 640 });
  await drop({ 'square.obj': 'v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3 4\n' });
  const AMOUNTS = { count: '60', edgeLength: '0.2', maxError: '0.01', radius: '0.2' };
  for (const [task, button] of [
    ['New mesh', 'Remesh'],
    ['Points', 'Sample'],
  ]) {
    await page.getByLabel(task, { exact: true }).check();
    const selects = await page.locator('fieldset:enabled select:not([name=format])').all();
    // Each round takes the next choice of every control.
    for (let index = 0; index < 5; index++) {
      for (const select of selects)
        if (await select.isEnabled())
          await select.selectOption({ index: index % (await select.locator('option').count()) });
      const amount = AMOUNTS[await control('Size').inputValue()];
      if (amount) await control('Amount').fill(amount);
      await press(button);
      await finished();
      expect(await status(), await page.locator('#command').innerText()).toMatch(/promise is kept|points? placed/);
    }
  }
  await drawn();
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});

const draco = dataFolder && join(dataFolder, 'wild', 'asset-three-littlesttokyo.glb.gz');

test.runIf(draco && existsSync(draco))('a Draco-compressed model opens', async () => {
  await page.locator('#files').setInputFiles(draco);
  await finished();
  expect([await status(), await page.locator('.headline').innerText()]).toEqual([
    '',
    expect.stringContaining('obtuse'),
  ]);
});
