// The JSON Schema of pipeline files. pipelines/pipeline.schema.json is this, written out.
import type { OptionSpec, OptionTable } from '../core/options.js';
import {
  LOAD_OPTIONS,
  optionsOf,
  OVERRIDE_KEYS,
  PIPELINE_VERSION,
  REPORT_STAGE_OPTIONS,
  STAGE_NAMES,
  TOP_OPTIONS,
} from './format.js';
import { STAGES } from './stages/index.js';

type Schema = Record<string, unknown>;

const NUMBER_TEXT = '^(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?';

function valueSchemas({ kind, words, min, above, max }: OptionSpec): Schema[] {
  if (kind === 'flag') return [{ type: 'boolean' }];
  if (kind === 'choice') return [{ enum: words }];
  const named = words ? [{ enum: words }] : [];
  if (kind === 'text') return [...named, { type: 'string', minLength: 1 }, { type: 'number' }];
  const number = {
    type: kind === 'number' ? 'number' : 'integer',
    minimum: min,
    exclusiveMinimum: above,
    maximum: max,
  };
  return [...named, number, ...(kind === 'count' ? [{ type: 'string', pattern: `${NUMBER_TEXT}[kKmM]?$` }] : [])];
}

const either = (schemas: Schema[]): Schema => (schemas.length === 1 ? schemas[0] : { anyOf: schemas });

const oneOrMore = (schemas: Schema[]): Schema =>
  either([...schemas, { type: 'array', minItems: 1, items: either(schemas) }]);

function propertiesOf(table: OptionTable, shape: typeof either): Record<string, Schema> {
  const property = (spec: OptionSpec): Schema => ({
    // The summary of a flag that is on by default is that of `--no-NAME`.
    description: spec.default === true ? `if false: ${spec.summary}` : spec.summary,
    default: spec.default,
    ...shape(valueSchemas(spec)),
  });
  return Object.fromEntries(Object.entries(table).map(([key, spec]) => [key, property(spec)]));
}

const closed = (properties: Record<string, Schema>, more: Schema = {}): Schema => ({
  type: 'object',
  properties,
  additionalProperties: false,
  ...more,
});

const reference = (name: string): Schema => ({ $ref: `#/definitions/${name}` });

function stageSchema(name: string): Schema {
  const { summary, shorthand, options } = STAGES[name];
  const entry = [reference(name), ...(shorthand ? valueSchemas(options[shorthand]) : []), { type: 'null' }];
  return { description: summary, ...oneOrMore(entry) };
}

/** The JSON Schema of pipeline files, from the tables of options. */
export function pipelineSchema(): Schema {
  const names = Object.keys(STAGES);
  const overrides = closed(Object.fromEntries(OVERRIDE_KEYS.map((key) => [key, {}])), {
    description: 'options for the later stages, for this input only',
  });
  const { tables, columns } = REPORT_STAGE_OPTIONS;
  const stage = {
    load: { description: 'the inputs', ...oneOrMore([{ type: 'string' }, reference('load')]) },
    ...Object.fromEntries(names.map((name) => [name, stageSchema(name)])),
    report: { description: 'the tables and the HTML report', ...either([reference('report'), { type: 'null' }]) },
  };
  const stages = either([{ enum: STAGE_NAMES.slice(1) }, closed(stage, { minProperties: 1, maxProperties: 1 })]);
  const top = {
    $schema: { type: 'string' },
    version: { const: PIPELINE_VERSION },
    ...propertiesOf(TOP_OPTIONS, either),
    stages: { description: 'a list in place of a value runs each item', type: 'array', minItems: 1, items: stages },
  };
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'bluemesh pipeline',
    ...closed(top, { required: ['version', 'stages'] }),
    definitions: {
      load: closed({ ...propertiesOf(LOAD_OPTIONS, oneOrMore), with: overrides }, { required: ['from'] }),
      ...Object.fromEntries(names.map((name) => [name, closed(propertiesOf(optionsOf(name), oneOrMore))])),
      report: closed({
        ...propertiesOf(REPORT_STAGE_OPTIONS, either),
        ...propertiesOf({ tables, columns }, oneOrMore),
      }),
    },
  };
}
