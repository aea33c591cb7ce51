import { type OptionTable, THREADS } from '../core/options.js';

/** Options that the runner itself acts on, for every command. */
export const RUNNER_OPTIONS = {
  json: { kind: 'flag', summary: 'print the result as one JSON object' },
  threads: THREADS,
  quiet: { kind: 'flag', short: 'q', summary: 'no progress and no warnings' },
  help: { kind: 'flag', short: 'h', summary: 'show this help' },
} as const satisfies OptionTable;

/** The values of `-o` and `--force`. */
export interface OutputOptions {
  output: string;
  force?: boolean;
}

/** For every command that writes a file. */
export const OUTPUT_OPTIONS = {
  output: { kind: 'text', short: 'o', value: 'FILE', summary: 'where to write; the extension picks the format' },
  force: { kind: 'flag', summary: 'allow the output to replace an input file' },
} as const satisfies OptionTable;

/** The value of `--report`. */
export interface ReportOptions {
  report?: string;
}

/** For every command that can write a report. */
export const REPORT_OPTIONS = {
  report: { kind: 'text', value: 'FILE.html', summary: 'also write a self-contained HTML report' },
} as const satisfies OptionTable;
