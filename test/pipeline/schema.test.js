import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { fromJSONSchema } from 'zod';
import { readPipeline } from '../../src/pipeline/parse.js';
import { planJobs } from '../../src/pipeline/plan.js';
import { pipelineSchema } from '../../src/pipeline/schema.js';

const text = `${JSON.stringify(pipelineSchema(), null, 2)}\n`;
const validator = fromJSONSchema(JSON.parse(text));

test('the published schema is up to date (refresh it with "npm run schema")', () =>
  expect(text).toMatchFileSnapshot('../../pipelines/pipeline.schema.json'));

test.each(readdirSync('pipelines').filter((name) => name.endsWith('.yaml')))(
  '%s fits the schema, and has jobs on the example meshes',
  async (name) => {
    expect(validator.safeParse(parse(readFileSync(`pipelines/${name}`, 'utf8'))).error).toBeUndefined();
    expect(planJobs(await readPipeline(`pipelines/${name}`), 'meshes', 'out').length).toBeGreaterThan(0);
  },
);

test.each([
  { remesh: { cuont: 5 } },
  { remesh: { method: ['cvd'] } },
  { sample: { radius: 0 } },
  'remsh',
  { load: {} },
])('the schema refuses %j', (stage) =>
  expect(validator.safeParse({ version: 1, stages: ['analyze', stage] }).success).toBe(false),
);

test('a flag that is on by default is described by what turning it off does', () => {
  const { definitions } = JSON.parse(text);
  const flags = Object.values(definitions).flatMap(({ properties }) => Object.values(properties));
  for (const { description } of flags.filter((flag) => flag.default === true))
    expect(description).toMatch(/^if false: /);
  expect(definitions.remesh.properties.polish.description).toMatch(/^if false: .*without the .*polish/);
  expect(definitions.report.properties.html.description).toBe('if false: write no HTML report');
});
