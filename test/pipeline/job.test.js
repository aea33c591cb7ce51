import { mkdirSync, writeFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { runJob } from '../../src/pipeline/jobs/job.js';
import { scratch } from '../support/cli.js';
import { objText, sphere } from '../support/shapes.js';

// Which inputs the remesher warns of is its own affair, so here it is made to warn of any.
vi.mock('../../src/remesh/remesh.js', async (original) => {
  const real = await original();
  return { ...real, remesh: (...args) => ({ ...real.remesh(...args), warnings: ['a few angles are small'] }) };
});

const path = scratch();

test("a job keeps the remesher's warnings", async () => {
  mkdirSync(path('out'));
  writeFileSync(path('ball.obj'), objText(sphere({ level: 1 })));
  const input = { kind: 'mesh', path: path('ball.obj'), options: {} };
  const job = { id: 'ball', input, steps: [{ stage: 'remesh', options: { count: 60 }, files: {} }] };
  const { warnings, failure } = await runJob({ job, shown: false }, path('out'), () => {});
  expect({ warnings, failure }).toEqual({ warnings: ['a few angles are small'] });
});
