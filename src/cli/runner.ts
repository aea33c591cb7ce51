import { useThreads } from '../files/workers/pool.js';
import type { Command } from './command.js';
import { withFolderAdvice } from './folder-advice.js';
import { commandHelp } from './help.js';
import { type Arguments, checkComplete, parseArguments } from './parse.js';
import { print, printError } from './print.js';
import { progressBar } from './progress-bar.js';
import { RUNNER_OPTIONS } from './shared-options.js';

/** Takes the arguments after the command's name, and gives the exit status. */
export type Runner = (args: string[]) => Promise<number>;

const listTypedArrays = (_: string, value: unknown): unknown =>
  ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value;

/** The arguments that may name a file to read, each with what `--help` calls it. */
function inputsOf({ operands: roles, options: table }: Command, { operands, options }: Arguments): [string, string][] {
  return [
    ...operands.map((path, i): [string, string] => [path, roles[Math.min(i, roles.length - 1)]]),
    ...Object.entries(options).flatMap(([key, value]): [string, string][] =>
      typeof value === 'string' && key !== 'output' ? [[value, table[key]?.value ?? '']] : [],
    ),
  ];
}

async function invoke(name: string, command: Command, args: string[]): Promise<number> {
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
  parsed.warnings.forEach(note);
  const outcome = await command
    .run({ operands: parsed.operands, options, watch: bar.watch, note })
    .catch((error: unknown) => Promise.reject(withFolderAdvice(error, inputsOf(command, parsed))))
    .finally(bar.clear);
  print(json ? JSON.stringify(outcome.json, listTypedArrays) : outcome.text);
  for (const message of outcome.unmet ?? []) console.error(`bluemesh: not met: ${message}`);
  return outcome.unmet?.length ? 3 : 0;
}

/** The build makes each `NAME.command.js` from this and the file of that name in `commands/`. */
export function runnerOf(name: string, command: Command): Runner {
  return (args) => invoke(name, command, args).catch((error: unknown) => printError(error, `bluemesh ${name} --help`));
}
