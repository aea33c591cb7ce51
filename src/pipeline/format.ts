// The keys of a pipeline file. The checks and the JSON Schema are both made from these tables.
import type { OptionTable } from '../core/options.js';
import { BOX_OPTIONS } from '../domain/box.js';
import { TONE_OPTIONS } from '../domain/picture.js';
import { figureKeys, LAYOUT_NAMES, type Layout } from '../report/layouts.js';
import { SETTING_OPTIONS } from './options.js';
import { STAGES } from './stages/index.js';

/** The `version` of the pipeline files that are read. */
export const PIPELINE_VERSION = 1;

/** The plain keys at the top of a pipeline file. */
export const TOP_OPTIONS = {
  title: { kind: 'text', summary: 'the heading of the report' },
  description: { kind: 'text', summary: 'a paragraph under the heading' },
  ...SETTING_OPTIONS,
} as const satisfies OptionTable;

const OPTIONAL = { kind: 'flag', summary: 'skip this entry where its file is not there' } as const;

/** The keys of an entry of `load`. */
export const LOAD_OPTIONS = {
  from: { kind: 'text', summary: 'a mesh or picture file, a glob, a folder, or "box"' },
  label: { kind: 'text', summary: 'what the tables call it' },
  optional: OPTIONAL,
  ...BOX_OPTIONS,
  ...TONE_OPTIONS,
} as const satisfies OptionTable;

/** What every maker takes beside its own options. */
export const ROW_OPTIONS = {
  label: { kind: 'text', summary: 'what the tables call the method' },
  baseline: { kind: 'flag', summary: 'this is for comparison: promises that it does not keep are no fault of the run' },
  optional: OPTIONAL,
} as const satisfies OptionTable;

/** The keys of the `report` stage. */
export const REPORT_STAGE_OPTIONS = {
  tables: { kind: 'choice', words: LAYOUT_NAMES, summary: 'the tables to write (default: all that the results fill)' },
  columns: { kind: 'choice', words: figureKeys(), summary: 'the figures in the tables, in this order (default: all)' },
  seeds: {
    kind: 'choice',
    words: ['rows', 'mean'],
    default: 'rows',
    summary: 'a row for each seed, or their mean and deviation',
  },
  times: {
    kind: 'flag',
    default: false,
    summary: 'add the time of each result; the tables then differ from run to run',
  },
  html: { kind: 'flag', default: true, summary: 'write no HTML report' },
  charts: { kind: 'flag', summary: 'write each chart as an SVG and a PDF file (default: if there is an HTML report)' },
  details: { kind: 'count', min: 0, default: 48, summary: 'how many results get the viewer and charts in the report' },
} as const satisfies OptionTable;

/** The `report` stage, with its defaults filled in. */
export interface ReportSettings {
  tables?: Layout[];
  columns?: string[];
  seeds: 'rows' | 'mean';
  times: boolean;
  html: boolean;
  charts: boolean;
  details: number;
}

/** The options of a stage in a file. */
export function optionsOf(stage: string): OptionTable {
  const { options, role } = STAGES[stage];
  return role === 'maker' ? { ...options, ...ROW_OPTIONS } : options;
}

/** The options that an input may set for itself, under `with`. */
export const OVERRIDE_KEYS = [
  ...new Set(
    Object.values(STAGES).flatMap(({ options, paths = [] }) =>
      Object.keys(options).filter((key) => !paths.includes(key)),
    ),
  ),
];

/** Every name that may stand in `stages`. */
export const STAGE_NAMES = ['load', ...Object.keys(STAGES), 'report'];
