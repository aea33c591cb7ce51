// Every real mesh, at two counts, with default options.
import { describe, expect, test } from 'vitest';
import { meshFiles, remeshFile } from './remesh-support.js';

describe.skipIf(meshFiles.length === 0).each([5000, 20000])('at %i vertices', (count) => {
  const unmet = [];

  test.each(meshFiles)('%s gives a valid mesh, and keeps its promises or says why not', (file) => {
    const { status, stderr, said, measured } = remeshFile(file, ['-n', count]);
    const { components, boundaryLoops, euler } = said.input;
    expect(measured).toMatchObject({ components, boundaryLoops, euler, degenerateFaces: 0 });
    if (status === 0) expect(measured).toMatchObject({ vertices: count, obtuse: 0 });
    else expect(stderr).toMatch(/not met: .*(try|vertices work)/);
    if (status !== 0) unmet.push(file);
  });

  test('at most two fall short', () => expect(unmet.length, unmet.join()).toBeLessThanOrEqual(2));
});
