import type { OptionTable } from '../core/options.js';
import type { Command } from './command.js';
import { flagOf } from './parse.js';
import { columnsOf, wrap } from './wrap.js';

/** Each command's name, which is also its file in `commands/`, and what it does. */
export const COMMANDS: Readonly<Record<string, string>> = {
  remesh: 'remesh a surface with no obtuse triangle',
  sample: 'place well-spaced points on a surface, in a box or on a picture',
  voronoi: 'cut a surface or a rectangle into the Voronoi cells of points',
  delaunay: 'join points on a surface or a rectangle into a Delaunay mesh',
  repair: 'repair a mesh, or convert it to another format',
  quality: 'measure the triangles, topology and fidelity of meshes',
  analyze: 'measure the spacing, pair correlation and spectrum of points',
  geodesic: 'exact distances and shortest paths on a surface',
  bounds: 'the largest Poisson-disk count for a radius, or the reverse',
  stipple: 'draw a picture with dots',
  progressive: 'sample a picture progressively and reconstruct it',
  correlations: 'learn how the pattern of a point set varies over space',
  synthesize: 'make points with a learnt or built-in pattern',
  run: 'run a pipeline file, and write its tables and report',
  app: 'find or copy the page that remeshes and samples in a browser',
};

/** In columns. Longer lines of prose are hard to read, however wide the terminal. */
const WIDEST = 100;

const width = (): number => Math.min(WIDEST, columnsOf(process.stdout));

/** A command line that is too long goes on after a backslash, as a shell takes it. */
const example = (line: string): string =>
  `  ${line.length + 2 <= width() ? line : wrap(line, 4, width() - 2).replaceAll('\n', ' \\\n')}`;

function columns(rows: string[][]): string {
  const indent = Math.max(...rows.map(([left]) => left.length)) + 4;
  return rows.map(([left, right]) => `  ${left}`.padEnd(indent) + wrap(right, indent, width())).join('\n');
}

/** An option's flag with its value, and its meaning. */
export function describeOption(key: string, table: OptionTable): string[] {
  const { kind, short, value, words, summary, default: fallback } = table[key];
  const placeholder = kind === 'flag' ? '' : ` ${value ?? (kind === 'choice' || kind === 'text' ? 'NAME' : 'N')}`;
  const choices = kind === 'choice' ? `: ${words?.join(', ')}` : '';
  const usual = fallback === undefined || kind === 'flag' ? '' : ` (default ${fallback})`;
  return [`${short ? `-${short},` : '   '} --${flagOf(key, table)}${placeholder}`, summary + choices + usual];
}

/** What `bluemesh --help` prints. */
export function mainHelp(): string {
  return [
    'bluemesh: blue-noise sampling and non-obtuse remeshing',
    'Usage: bluemesh COMMAND [options]',
    `Commands:\n${columns(Object.entries(COMMANDS))}`,
    ...[
      '"bluemesh COMMAND --help" lists the options of a command; "bluemesh --version" prints the version.',
      'Exit status: 0 done, 1 a file is at fault, 2 wrong usage, 3 written but a promise was not met.',
    ].map((paragraph) => wrap(paragraph, 0, width())),
  ].join('\n\n');
}

/** The shortest line that runs a command. */
export function usageOf(name: string, { operands, options, required = [] }: Command): string {
  const flags = required.map((key) =>
    describeOption(key, options)[0]
      .trim()
      .replace(/, --\S+/, ''),
  );
  return ['bluemesh', name, ...operands, ...flags, '[options]'].join(' ');
}

/** What `bluemesh NAME --help` prints. */
export function commandHelp(name: string, command: Command, table: OptionTable): string {
  return [
    `Usage: ${usageOf(name, command)}`,
    wrap(command.description, 0, width()),
    `Options:\n${columns(Object.keys(table).map((key) => describeOption(key, table)))}`,
    `Examples:\n${command.examples.map(example).join('\n')}`,
  ].join('\n\n');
}
