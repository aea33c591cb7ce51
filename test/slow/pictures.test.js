// Photographs and a silhouette.
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { pairs } from '../imaging/support.js';
import { built, dataFolder } from '../support/cli.js';

// The rocket is nearly one shade: its cells differ by about 5 dots, and any blue noise strays by more than 1.
const LEAST_CORRELATIONS = { 'astronaut.png': 0.98, 'camera.png': 0.98, 'horse.png': 0.98, 'rocket.jpg': 0.96 };

describe.skipIf(!dataFolder).each(Object.entries(LEAST_CORRELATIONS))('%s', async (name, leastCorrelation) => {
  const { readPicture } = await import(built('node.js'));
  const { progressive, psnr, receiveSamples, reconstruct, stipple } = await import(built('index.js'));
  const read = () => readPicture(join(dataFolder, 'images', name));

  test('stipples with dots that follow its darkness and keep off white', async () => {
    const picture = await read();
    const { width, channels, data } = picture;
    const dots = stipple(picture, { count: 10_000 });
    const isWhite = ([x, y]) => {
      const at = channels * (width * Math.floor(y) + Math.floor(x));
      return data.subarray(at, at + (channels < 3 ? 1 : 3)).every((value) => value === 255);
    };
    expect(pairs(dots)).toHaveLength(10_000);
    expect(pairs(dots).filter(isWhite)).toEqual([]);
    expect(dots.toneCorrelation).toBeGreaterThan(leastCorrelation);
  });

  test('is rebuilt better from adaptive samples, whose positions a receiver finds', async () => {
    const picture = await read();
    const { width, height, channels } = picture;
    const [uniform, sent] = [false, true].map((adaptive) => progressive(picture, { count: 10_000, adaptive }));
    expect(psnr(picture, reconstruct(sent))).toBeGreaterThan(psnr(picture, reconstruct(uniform)) + 0.5);
    expect(receiveSamples(sent.values, { width, height, channels, adaptive: true }).positions).toEqual(sent.positions);
  });
});
