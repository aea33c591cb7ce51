// Makes the pictures of the page and of a report, in Chromium. Usage: node scripts/make-screenshots.mjs
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import sharp from 'sharp';
import { launchBrowser } from '../test/support/browser.js';

const root = new URL('..', import.meta.url);
const run = (...args) => execFileSync(process.execPath, args, { cwd: root });
run('scripts/build.mjs', 'out/picture-maker');
const remesh = 'remesh meshes/bracket.stl -n 3000 -o out/bracket.obj --report out/bracket.html';
run('out/picture-maker/cli.js', ...remesh.split(' '));
const browser = await launchBrowser();

/** Opens `file`, lets `act` work the page, and saves the top `height` pixels. */
async function screenshot(name, file, height, act) {
  const page = await browser.newPage({ viewport: { width: 1280, height: Math.max(720, height) } });
  page.setDefaultTimeout(120_000);
  await page.goto(new URL(file, root).href);
  await act(page);
  await page.locator('[data-drawn][aria-busy=false]').waitFor();
  await page.evaluate(() => scrollTo(0, 0));
  await sharp(await page.screenshot({ clip: { x: 0, y: 0, width: 1280, height } }))
    .png({ compressionLevel: 9, palette: true, dither: 0 })
    .toFile(fileURLToPath(new URL(`docs/images/${name}.png`, root)));
}

await screenshot('app', 'out/picture-maker/app.html', 645, async (page) => {
  await page.getByRole('button', { name: 'Bracket' }).click();
  await page.locator('#run').click();
  await page.locator('#download').waitFor();
});
await screenshot('report', 'out/bracket.html', 1350, async (page) => {
  await page.getByRole('button', { name: 'Distance', exact: true }).click();
  await page.getByLabel('Section', { exact: true }).selectOption({ label: 'Section across z' });
});
await browser.close();
