// Real glTF models come back from a remesh valid, with their materials and nodes, and looking as they did.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { build } from 'esbuild';
import sharp from 'sharp';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { errorsOf, jsonOf } from '../scenes/support.js';
import { launchBrowser } from '../support/browser.js';
import { built, dataFolder } from '../support/cli.js';

const { parseMesh, remesh, repair, serializeMesh } = await import(built('index.js'));

const SIDE = 384;

/** Models that are remeshed and rendered: the count of vertices, and the animation to stop half way. Others are repaired. */
const RENDERED = {
  'asset-three-soldier': [5000, 'Run'],
  'asset-three-flamingo': [5000, 'flamingo_flyA_'],
  'asset-raylib-greenman': [3000],
  'scan-three-leeperrysmith': [3000],
};

/** Runs in the page. Renders each GLB with three.js, from a camera that suits the first. */
async function render({ files, clip, side }) {
  const { THREE, GLTFLoader, RoomEnvironment } = globalThis.tools;
  const renderer = (globalThis.renderer ??= new THREE.WebGLRenderer({ preserveDrawingBuffer: true }));
  globalThis.room ??= new THREE.PMREMGenerator(renderer).fromScene(new RoomEnvironment(), 0, 0.1, 100, {
    size: 32,
  }).texture;
  renderer.setSize(side, side);
  let camera;
  const pictures = [];
  for (const file of files) {
    const bytes = Uint8Array.from(atob(file), (letter) => letter.charCodeAt(0));
    const { scene: model, animations } = await new GLTFLoader().parseAsync(bytes.buffer, '');
    if (clip) {
      const mixer = new THREE.AnimationMixer(model);
      const animation = animations.find(({ name }) => name === clip);
      mixer.clipAction(animation).play();
      mixer.update(animation.duration / 2);
    }
    const scene = new THREE.Scene().add(model);
    scene.environment = globalThis.room;
    scene.background = new THREE.Color('#335');
    scene.updateMatrixWorld(true);
    model.traverse((object) => (object.frustumCulled = false));
    if (!camera) {
      const { center, radius } = new THREE.Box3().setFromObject(model, true).getBoundingSphere(new THREE.Sphere());
      camera = new THREE.PerspectiveCamera(30, 1, radius, 10 * radius);
      camera.position
        .set(0.6, 0.3, 0.75)
        .multiplyScalar(3.4 * radius)
        .add(center);
      camera.lookAt(center);
    }
    renderer.render(scene, camera);
    pictures.push(renderer.domElement.toDataURL().split(',')[1]);
  }
  return pictures;
}

const folder = dataFolder && join(dataFolder, 'wild');
const models = folder ? readdirSync(folder).flatMap((name) => /^(.*)\.glb\.gz$/.exec(name)?.[1] ?? []) : [];

describe.skipIf(models.length === 0)('models from the wild', () => {
  let browser, page;
  beforeAll(async () => {
    const contents = `
      export * as THREE from 'three';
      export { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
      export { RoomEnvironment } from 'three/addons/environments/RoomEnvironment.js';`;
    const stdin = { contents, resolveDir: process.cwd() };
    const { outputFiles } = await build({ stdin, bundle: true, globalName: 'tools', write: false, logLevel: 'silent' });
    browser = await launchBrowser();
    page = await browser.newPage();
    await page.addScriptTag({ content: outputFiles[0].text });
  });
  afterAll(() => browser?.close());

  test.each(models)('%s', async (name) => {
    const input = gunzipSync(readFileSync(join(folder, `${name}.glb.gz`)));
    const [count, clip] = RENDERED[name] ?? [];
    const source = await parseMesh(input);
    const { mesh } = count ? remesh(source, { count, format: 'glb' }) : repair(source);
    const { bytes } = await serializeMesh(mesh, 'glb');
    const known = await errorsOf(input);
    expect((await errorsOf(bytes)).filter((code) => !known.includes(code))).toEqual([]);
    const [before, after] = [input, bytes].map(jsonOf);
    for (const key of ['materials', 'textures', 'samplers']) expect(after[key]).toEqual(before[key]);
    const tree = ({ nodes }) =>
      nodes.map((node) => JSON.stringify({ ...node, mesh: node.mesh !== undefined }, Object.keys(node).toSorted()));
    expect(tree(after)).toEqual(tree(before));
    if (!count) return;

    const files = [input, bytes].map((file) => Buffer.from(file).toString('base64'));
    const pictures = (await page.evaluate(render, { files, clip, side: SIDE })).map((png) =>
      Buffer.from(png, 'base64'),
    );
    const [a, b] = await Promise.all(pictures.map((png) => sharp(png).removeAlpha().raw().toBuffer()));
    // The mean difference, as a share of full intensity, where either picture shows the model.
    let [sum, shown] = [0, 0];
    for (let i = 0; i < a.length; i += 3) {
      if ([0, 1, 2].every((k) => a[i + k] === a[k] && b[i + k] === a[k])) continue;
      for (let k = 0; k < 3; k++, shown++) sum += Math.abs(a[i + k] - b[i + k]) / 255;
    }
    expect(shown / a.length).toBeGreaterThan(0.02);
    expect(sum / shown).toBeLessThan(0.05);
  });
});
