#!/usr/bin/env node
import { fstatSync, writeFileSync } from 'node:fs';
import { DataError, UsageError } from '../core/errors.js';
import { nearestWord } from '../core/suggest.js';
import { VERSION } from '../core/version.js';
import { useThreads } from '../files/crew.js';
import { explained } from '../files/paths.js';
import type { Command } from './command.js';
import { COMMANDS, commandHelp, mainHelp } from './help.js';
import { checkComplete, parseArguments } from './parse.js';
import { progressBar } from './progress-bar.js';
import { RUNNER_OPTIONS } from './shared-options.js';

function print(text: string): number {
  if (text === '') return 0;
  try {
    // On a full disk, `process.stdout` would cut a file short without a word.
    if (fstatSync(1).isFile()) writeFileSync(1, `${text}\n`);
    else process.stdout.write(`${text}\n`);
  } catch (error) {
    throw explained('cannot write to standard output', error);
  }
  return 0;
}

const listTypedArrays = (_: string, value: unknown): unknown =>
  ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value;

async function runCommand(name: string, args: string[]): Promise<number> {
  const { default: command } = (await import(`./commands/${name}.ts`)) as { default: Command };
  const table = { ...command.options, ...RUNNER_OPTIONS };
  if (args.includes('--help') || args.includes('-h')) return print(commandHelp(name, command, table));
  const parsed = parseArguments(args, table);
  checkComplete(command, parsed);
  const { json, quiet, threads, ...options } = parsed.options;
  useThreads(threads as number | undefined);
  const bar = progressBar(!quiet && process.stderr.isTTY);
  const note = (message: string): void => {
    bar.clear();
    if (!quiet) console.error(`bluemesh: ${message}`);
  };
  const outcome = await command.run({ operands: parsed.operands, options, watch: bar.watch, note }).finally(bar.clear);
  print(json ? JSON.stringify(outcome.json, listTypedArrays) : outcome.text);
  for (const message of outcome.unmet ?? []) console.error(`bluemesh: not met: ${message}`);
  return outcome.unmet?.length ? 3 : 0;
}

async function main([name, ...args]: string[]): Promise<number> {
  if (name === '--version' || name === '-v') return print(VERSION);
  if (name === 'help' && args.length > 0) return main([args[0], '--help']);
  if (name === '--help' || name === '-h' || name === 'help') return print(mainHelp());
  if (name === undefined) {
    console.error(mainHelp());
    return 2;
  }
  const known = Object.hasOwn(COMMANDS, name);
  try {
    if (!known)
      throw new UsageError(`unknown command "${name}"; the nearest is "${nearestWord(name, Object.keys(COMMANDS))}"`);
    return await runCommand(name, args);
  } catch (error) {
    if (!(error instanceof DataError || error instanceof UsageError)) throw error;
    console.error(`bluemesh: ${error.message}`);
    if (error instanceof DataError) return 1;
    console.error(`See "bluemesh ${known ? `${name} ` : ''}--help".`);
    return 2;
  }
}

// A reader such as `head` may close the pipe before all is printed.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});
process.exitCode = await main(process.argv.slice(2));
