// What a kind of stage is. Each has a file in stages/ and a line in stages/index.ts.
import type { Analysis } from '../analyze/analysis.js';
import type { OptionTable } from '../core/options.js';
import type { readDomain } from '../files/domain-files.js';
import type { Mesh, PointSet } from '../mesh/mesh.js';
import type { Section } from '../report/report.js';
import type { TableValue } from '../report/tables/table.js';
import type { SizingOptions } from '../sizing/sizing.js';

/** The options of a stage, by their keys in the library. */
export type Options = Record<string, unknown>;

/** What the stages of one job hand on. Each reads what it needs and adds to the rest. */
export interface Work {
  domain: Awaited<ReturnType<typeof readDomain>>;
  sizing: SizingOptions;
  /** The latest result. The points of a mesh are its vertices. */
  mesh?: Mesh;
  points?: PointSet;
  analysis?: Analysis;
  /** For the tables and the job's record. */
  figures: Record<string, TableValue>;
  unmet: string[];
  warnings: string[];
  /** Further sections for the report. They are asked for only if the job is shown there. */
  sections: (() => Section[])[];
  /** The path for an output of the job. */
  output(extension: string): string;
}

/** What each file in `stages/` defines: a stage's options, its role in a job, and its work. */
export interface StageKind<Given extends object = Options> {
  /** One line for the schema. */
  summary: string;
  options: OptionTable;
  /** The option that a lone value stands for, as in `sizing: lfs`. */
  shorthand?: string;
  /**
   * A `setup` applies to the makers after it. A `maker` starts new jobs from the inputs. A `follower` is added to each
   * job that the stages before it started, unless that job has it already.
   */
  role: 'setup' | 'maker' | 'follower';
  /** Options that name a file to read. They get to `run` as whole paths, and a job is redone if such a file changes. */
  paths?: readonly string[];
  /** Where an option of `paths` can also be something else: whether this value of it names a file. */
  namesFile?(key: string, value: unknown): boolean;
  /** Throws a `UsageError` for options that do not go together. */
  check?(options: Given): void;
  /** For a maker: what the tables call the method, unless it is given a label. */
  methodOf?(options: Given): string;
  run(work: Work, options: Given): void | Promise<void>;
}
