// The library, bundled as a web application would bundle it, at work in a real browser.
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { measureShape } from '../../src/mesh/shape.js';
import { built } from '../support/cli.js';
import { launchBrowser } from '../support/browser.js';
import { objText, torus } from '../support/shapes.js';

/** Runs in the page. */
async function job(text) {
  const { parseMesh, remesh, serializeMesh, toGeometry } = globalThis.bluemesh;
  const { mesh, unmet } = remesh(await parseMesh(text), { count: 500 });
  const again = await parseMesh((await serializeMesh(mesh, 'glb')).bytes);
  return {
    unmet,
    vertices: (await toGeometry(again)).attributes.position.count,
    positions: [...again.positions],
    indices: [...again.indices],
  };
}

test('the library bundles for a browser, and remeshes there', async () => {
  const options = {
    bundle: true,
    platform: 'browser',
    format: 'iife',
    globalName: 'bluemesh',
    write: false,
    logLevel: 'silent',
  };
  const { outputFiles } = await build({ ...options, entryPoints: [built('index.js')] });

  const browser = await launchBrowser();
  try {
    const page = await browser.newPage();
    await page.addScriptTag({ content: outputFiles[0].text });
    expect(await page.pageErrors()).toEqual([]);
    const { unmet, vertices, positions, indices } = await page.evaluate(job, objText(torus()));
    expect([unmet, vertices]).toEqual([[], 500]);
    expect(
      measureShape({ positions: Float64Array.from(positions), indices: Uint32Array.from(indices) }).angleMax,
    ).toBeLessThan(90);
  } finally {
    await browser.close();
  }
});
