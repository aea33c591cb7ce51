import { closeSync, existsSync, openSync, readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { COMMANDS, commandHelp, mainHelp } from '../../src/cli/help.js';
import { checkComplete, parseArguments } from '../../src/cli/parse.js';
import { RUNNER_OPTIONS } from '../../src/cli/shared-options.js';
import remesh from '../../src/cli/commands/remesh.js';
import { distanceText, significant } from '../../src/core/numerals.js';
import { stageNamer } from '../../src/core/progress.js';
import { closeWord } from '../../src/core/suggest.js';
import { bluemesh } from '../support/cli.js';

const parse = (line) => parseArguments(line.split(' '), { ...remesh.options, ...RUNNER_OPTIONS });

test.each([
  ['--faces 10', /^unknown option --faces; the nearest is --count \(.*vertices/],
  ['--cuont=10', /^unknown option --cuont; the nearest is --count/],
  ['-count 10', /^unknown option -count; the nearest is --count/],
  ['--edge_length 1', /the nearest is --edge-length/],
  ['--tol 1', /the nearest is --tolerance/],
  ['--polish', /it is on unless you give --no-polish$/],
  ['--smooth', /^unknown option --smooth$/],
  ['-x', /^unknown option -x$/],
])('%s gets a suggestion only if one is close', (line, message) => expect(() => parse(line)).toThrow(message));

test('commands have synonyms too', () => {
  const meant = ['decimate', 'analyse', 'convert', 'render'].map((word) => closeWord(word, Object.keys(COMMANDS)));
  expect(meant).toEqual(['remesh', 'analyze', 'repair', undefined]);
});

test('a missing -o says what to add', () => {
  expect(() => checkComplete(remesh, parse('a.obj'))).toThrow(/where to write.*add, for example, -o \w+\.\w+$/);
  expect(() => checkComplete(remesh, parse('a.obj b.obj'))).toThrow('put -o before it');
});

test('of a flag given twice the last counts, with a warning', () => {
  const { options, warnings } = parse('-n 10 --count 20 -n 30 --seed 2');
  expect([options.count, warnings]).toEqual([30, ['-n is given more than once; the last value, 30, counts']]);
  expect(bluemesh(['quality', 'meshes/bracket.stl', '--json', '--json']).stderr).toContain('--json is given more');
});

test('a folder as input gets one of its files named', () => {
  const { status, stderr } = bluemesh(['quality', 'meshes']);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/is a folder.*\nName a file in it, .*bracket\.stl/)]);
});

test.runIf(existsSync('/dev/full'))('a full disk on standard output gets one line', () => {
  const full = openSync('/dev/full', 'w');
  const { status, stderr } = bluemesh(['quality', 'meshes/bracket.stl'], { stdio: ['ignore', full, 'pipe'] });
  closeSync(full);
  expect([status, stderr]).toEqual([1, 'bluemesh: cannot write to standard output: the disk is full\n']);
});

test('every command is listed, and its help fits 80 columns', async () => {
  const names = readdirSync('src/cli/commands').map((file) => file.replace('.ts', ''));
  expect(Object.keys(COMMANDS).toSorted()).toEqual(names);
  const texts = [mainHelp()];
  for (const name of names) {
    const { default: command } = await import(`../../src/cli/commands/${name}.ts`);
    texts.push(commandHelp(name, command, { ...command.options, ...RUNNER_OPTIONS }));
  }
  expect(texts.flatMap((text) => text.split('\n')).filter((line) => line.length > 80)).toEqual([]);
});

test('a stage that starts again says so', () => {
  const reports = [['a', 0], ['a', 0.9], ['b', 0], ['a', 0.1], ['a', 0.1], ['a', 0]]; // prettier-ignore
  const nameOf = stageNamer();
  const names = reports.map(([stage, fraction]) => nameOf({ stage, fraction }));
  expect(names).toEqual(['a', 'a', 'b', 'a, pass 2', 'a, pass 2', 'a, pass 3']);
});

test('measures keep their size readable', () => {
  expect([0, 0.012345, 12345.6, 1.234e-9].map((value) => significant(value))).toEqual([
    '0',
    '0.0123',
    '12,346',
    '1.23e-9',
  ]);
  expect(distanceText(0.0025, 200)).toBe('0.25% (0.5)');
});
