// Checks a pipeline file, key by key.
import { basename } from 'node:path';
import { type OptionTable, resolveOptions } from '../core/options.js';
import type { Warn } from '../io/formats.js';
import { columnKeys } from '../report/tables/columns.js';
import {
  LOAD_OPTIONS,
  optionsOf,
  OVERRIDE_KEYS,
  PIPELINE_VERSION,
  REPORT_STAGE_OPTIONS,
  type ReportSettings,
  STAGE_NAMES,
  TOP_OPTIONS,
} from './format.js';
import type { Settings } from './options.js';
import { isOptions, type Place, readSourceText, Source } from './source.js';
import type { Options } from './stage.js';
import { STAGES } from './stages/index.js';

/** Each option's values. Every combination of them is run. */
export type Matrix = Record<string, unknown[]>;

/** One map of a stage's options, and where it stands in the file. */
export interface Entry {
  place: Place;
  matrix: Matrix;
}

/** An entry of `load`, with the options that its `with` gives to later stages. */
export interface LoadEntry extends Entry {
  /** Options for the later stages, as written: each stage checks those that it takes. */
  overrides: Options;
}

/** One item of `stages`. */
export interface Stage {
  name: string;
  place: Place;
  entries: Entry[];
}

/** A pipeline file that has been checked. */
export interface Pipeline extends Settings {
  source: Source;
  /** The file's name without its extension. */
  name: string;
  title?: string;
  description?: string;
  loads: LoadEntry[];
  stages: Stage[];
  report: ReportSettings;
}

/** The checked values of each key of `map` that `table` defines. */
export function matrixOf(source: Source, place: Place, map: Options, table: OptionTable): Matrix {
  const given = Object.entries(map).filter(([key]) => Object.hasOwn(table, key));
  return Object.fromEntries(given.map(([key, value]) => [key, source.values([...place, key], key, table[key], value)]));
}

/** A stage's value is one entry or a list of them. Each is a map, or else the value of the `shorthand` option. */
function entriesOf(source: Source, place: Place, value: unknown, keys: string[], shorthand?: string) {
  const name = String(place.at(-1));
  if (Array.isArray(value) && value.length === 0) source.fail(place, `the list for ${name} is empty`);
  const items = Array.isArray(value)
    ? value.map((item, i) => [[...place, i], item] as const)
    : [[place, value] as const];
  return items.map(([at, item]: readonly [Place, unknown]) => ({
    place: at,
    map: shorthand && typeof item !== 'object' ? { [shorthand]: item } : source.map(at, item, keys, name),
  }));
}

function readLoads(source: Source, at: Place, value: unknown): LoadEntry[] {
  return entriesOf(source, at, value, [...Object.keys(LOAD_OPTIONS), 'with'], 'from').map(({ place, map }) => {
    if (map.from === undefined) source.fail(place, 'load needs "from": a file, a glob, a folder or "box"');
    // A list of numbers is the sides of one box.
    const isSides =
      Array.isArray(map.size) && map.size.length > 0 && map.size.every((side) => typeof side === 'number');
    const matrix = matrixOf(
      source,
      place,
      isSides ? { ...map, size: (map.size as number[]).join('x') } : map,
      LOAD_OPTIONS,
    );
    return { place, matrix, overrides: source.map([...place, 'with'], map.with, OVERRIDE_KEYS, 'with') };
  });
}

function readStage(source: Source, at: Place, name: string, value: unknown): Stage {
  const table = optionsOf(name);
  const entries = entriesOf(source, at, value, Object.keys(table), STAGES[name].shorthand);
  return {
    name,
    place: at,
    entries: entries.map(({ place, map }) => ({ place, matrix: matrixOf(source, place, map, table) })),
  };
}

function readReport(source: Source, place: Place, value: unknown): ReportSettings {
  const { tables, columns, ...rest } = source.map(place, value, Object.keys(REPORT_STAGE_OPTIONS), 'report');
  const listOf = (key: 'tables' | 'columns', given: unknown): unknown[] | undefined =>
    given === undefined ? undefined : source.values([...place, key], key, REPORT_STAGE_OPTIONS[key], given);
  const lists = { tables: listOf('tables', tables), columns: listOf('columns', columns) };
  const settings = resolveOptions(REPORT_STAGE_OPTIONS, source.singles(place, rest, REPORT_STAGE_OPTIONS));
  const report = { charts: settings.html, ...settings, ...lists } as unknown as ReportSettings;
  source.checking([...place, 'columns'], () => columnKeys(report, report.tables));
  return report;
}

/** The name and value of an item of `stages`: a map with one key, or a bare name. */
function nameAndValue(source: Source, place: Place, item: unknown): [string, unknown] {
  const map = typeof item === 'string' ? { [item]: null } : item;
  if (!isOptions(map) || Object.keys(map).length === 0)
    source.fail(place, `expected a stage: ${STAGE_NAMES.join(', ')}`);
  const [[name, value], extra] = Object.entries(map);
  source.map(place, { [name]: value }, STAGE_NAMES, 'stages');
  if (extra) {
    const advice = STAGE_NAMES.includes(extra[0])
      ? 'start it with "- "'
      : `indent it further, to make it an option of ${name}`;
    source.fail([...place, extra[0]], `"${extra[0]}" stands beside the stage ${name}; ${advice}`);
  }
  return [name, value];
}

function checkVersion(source: Source, { version }: Options): void {
  if (version === undefined)
    source.fail([], `the version is missing; start the file with "version: ${PIPELINE_VERSION}"`);
  if (typeof version !== 'object' && Number(version) === PIPELINE_VERSION) return;
  source.fail(
    ['version'],
    `this bluemesh reads pipelines of version ${PIPELINE_VERSION}, not ${JSON.stringify(version)}`,
  );
}

/** Reads a YAML or JSON pipeline in any usual encoding. Rejects with a `DataError` at the first mistake. */
export async function readPipeline(path: string, warn?: Warn): Promise<Pipeline> {
  const source: Source = new Source(path, await readSourceText(path, warn));
  if (!isOptions(source.value)) source.fail([], 'this is not a pipeline, which is a map with "version" and "stages"');
  // A later version may have other keys, so its number is the thing to report.
  if ('version' in source.value) checkVersion(source, source.value);
  const top = source.map(
    [],
    source.value,
    ['version', 'stages', ...Object.keys(TOP_OPTIONS), '$schema'],
    'the pipeline',
  );
  checkVersion(source, top);
  if (!Array.isArray(top.stages)) source.fail(['stages'], '"stages" must be a list; start each stage with "- "');
  const pipeline: Pipeline = {
    ...source.singles([], top, TOP_OPTIONS),
    source,
    name: basename(path).replace(/(?<=.)\.[^.]+(\.gz)?$/, ''),
    loads: [],
    stages: [],
    report: readReport(source, [], null),
  };
  for (const [index, item] of top.stages.entries()) {
    const [name, value] = nameAndValue(source, ['stages', index], item);
    const place = ['stages', index, name];
    if (name === 'load') {
      if (pipeline.stages.length > 0) source.fail(place, 'load must come before the other stages');
      pipeline.loads.push(...readLoads(source, place, value));
    } else if (name === 'report') {
      if (index < top.stages.length - 1) source.fail(place, 'report must be the last stage');
      pipeline.report = readReport(source, place, value);
    } else pipeline.stages.push(readStage(source, place, name, value));
  }
  if (pipeline.loads.length === 0)
    source.fail(['stages'], 'there is no load stage; start with one, such as "- load: model.obj"');
  for (const { place, overrides } of pipeline.loads) {
    const idle = Object.keys(overrides).find((key) => !pipeline.stages.some(({ name }) => key in STAGES[name].options));
    if (idle) source.fail([...place, 'with', idle], `no stage of this pipeline takes ${idle}`);
  }
  return pipeline;
}
