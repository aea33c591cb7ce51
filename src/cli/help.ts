import type { OptionTable } from '../core/options.js';
import type { Command } from './command.js';
import { flagOf } from './parse.js';

/** Each command's name, which is also its file in `commands/`, and what it does. */
export const COMMANDS: Readonly<Record<string, string>> = {
  remesh: 'remesh a surface with no obtuse triangle',
  sample: 'place well-spaced points on a surface, in a box or on a picture',
  quality: 'measure the triangles, topology and fidelity of meshes',
  analyze: 'measure the spacing, pair correlation and spectrum of points',
  geodesic: 'exact distances and shortest paths on a surface',
  bounds: 'the largest Poisson-disk count for a radius, or the reverse',
  stipple: 'draw a picture with dots',
  progressive: 'sample a picture progressively and reconstruct it',
  correlations: 'learn how the pattern of a point set varies over space',
  synthesize: 'make points with a learnt or built-in pattern',
  run: 'run a pipeline file, and write its tables and report',
};

const WIDTH = 100;

function wrap(text: string, indent: number): string {
  const lines = text.match(new RegExp(`\\S.{0,${WIDTH - indent - 1}}(?=\\s|$)|\\S+`, 'g')) ?? [];
  return lines.join(`\n${' '.repeat(indent)}`);
}

function columns(rows: string[][]): string {
  const indent = Math.max(...rows.map(([left]) => left.length)) + 4;
  return rows.map(([left, right]) => `  ${left}`.padEnd(indent) + wrap(right, indent)).join('\n');
}

function describe(key: string, table: OptionTable): string[] {
  const { kind, short, value, words, summary, default: fallback } = table[key];
  const placeholder = kind === 'flag' ? '' : ` ${value ?? (kind === 'choice' || kind === 'text' ? 'NAME' : 'N')}`;
  const choices = kind === 'choice' ? `: ${words?.join(', ')}` : '';
  const usual = fallback === undefined || kind === 'flag' ? '' : ` (default ${fallback})`;
  return [`${short ? `-${short},` : '   '} --${flagOf(key, table)}${placeholder}`, summary + choices + usual];
}

export function mainHelp(): string {
  return [
    'bluemesh: blue-noise sampling and non-obtuse remeshing',
    'Usage: bluemesh COMMAND [options]',
    `Commands:\n${columns(Object.entries(COMMANDS))}`,
    '"bluemesh COMMAND --help" lists the options of a command; "bluemesh --version" prints the version.',
    'Exit status: 0 done, 1 a file is at fault, 2 wrong usage, 3 written but a promise was not met.',
  ].join('\n\n');
}

export function commandHelp(name: string, command: Command, table: OptionTable): string {
  const required = (command.required ?? []).map((key) =>
    describe(key, table)[0]
      .trim()
      .replace(/, --\S+/, ''),
  );
  return [
    ['Usage: bluemesh', name, ...command.operands, ...required, '[options]'].join(' '),
    wrap(command.description, 0),
    `Options:\n${columns(Object.keys(table).map((key) => describe(key, table)))}`,
    `Examples:\n${command.examples.map((line) => `  ${line}`).join('\n')}`,
  ].join('\n\n');
}
