import { readFileSync, writeFileSync } from 'node:fs';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { DRESSED, expectClose, expectRefusal } from '../io/support.js';
import { built, scratch } from '../support/cli.js';

const { readMesh, readPicture, writeMesh, writePicture } = await import(built('node.js'));
const at = scratch();

const ramp = (Type, channels, step) => ({
  width: 3,
  height: 2,
  channels,
  data: Type.from({ length: 6 * channels }, (_, i) => (i + 1) * step),
});

test.each([1, 2, 3, 4])('PNG keeps %i channels in 8 and 16 bits', async (channels) => {
  for (const picture of [ramp(Uint8Array, channels, 10), ramp(Uint16Array, channels, 2001)]) {
    await writePicture(at('ramp.png'), picture);
    expect(await readPicture(at('ramp.png'))).toEqual(picture);
  }
});

test('WebP is lossless, floats are scaled, and JPEG shows white through transparency', async () => {
  await writePicture(at('ramp.WEBP'), ramp(Float32Array, 3, 10 / 255));
  expect(await readPicture(at('ramp.WEBP'))).toEqual(ramp(Uint8Array, 3, 10));
  await writePicture(at('clear.jpg'), ramp(Uint8Array, 4, 0));
  expectClose((await readPicture(at('clear.jpg'))).data, Array(18).fill(255), 1);
});

test('a palette becomes RGB', async () => {
  const data = Uint8Array.of(255, 0, 0, 0, 0, 255);
  await sharp(data, { raw: { width: 2, height: 1, channels: 3 } })
    .png({ palette: true })
    .toFile(at('palette.png'));
  expect((await readPicture(at('palette.png'))).data).toEqual(data);
});

test('a photo is turned upright', async () => {
  const leftIsBlack = Uint8Array.from({ length: 16 * 8 }, (_, i) => (i % 16 < 8 ? 0 : 255));
  await sharp(leftIsBlack, { raw: { width: 16, height: 8, channels: 1 } })
    .withMetadata({ orientation: 6 })
    .toFile(at('photo.jpg'));
  const { width, height, channels, data } = await readPicture(at('photo.jpg'));
  expect([width, height]).toEqual([8, 16]);
  expectClose([data[7 * channels], data[15 * 8 * channels]], [0, 255], 5);
});

test('textures are decoded on request', async () => {
  const picture = ramp(Uint8Array, 3, 10);
  await writePicture(at('wood.png'), picture);
  const materials = [
    DRESSED.materials[0],
    { name: 'wood', texture: { name: 'wood.png', bytes: readFileSync(at('wood.png')) } },
  ];
  await writeMesh(at('wood.glb'), { ...DRESSED, materials });
  expect((await readMesh(at('wood.glb'))).materials[1].texture.picture).toBeUndefined();
  expect((await readMesh(at('wood.glb'), { textures: true })).materials[1].texture.picture).toEqual(picture);
});

test('bad pictures are refused', async () => {
  await writePicture(at('whole.png'), ramp(Uint8Array, 3, 10));
  for (const [content, message] of [
    [readFileSync(at('whole.png')).subarray(0, -30), /damaged or cut short/],
    ['hello', /not a PNG, JPEG or WebP/],
    ['', /empty/],
    ['<!doctype html>', /web page/],
  ]) {
    writeFileSync(at('bad.png'), content);
    await expectRefusal(readPicture(at('bad.png')), message);
  }
  await expectRefusal(writePicture(at('bad.png'), { ...ramp(Uint8Array, 3, 10), width: 4 }), /18 for 4 \* 2 \* 3/);
});
