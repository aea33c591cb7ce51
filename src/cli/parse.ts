import { parseArgs } from 'node:util';
import { UsageError } from '../core/errors.js';
import { checkOption, type OptionTable } from '../core/options.js';
import { nearestWord } from '../core/suggest.js';
import type { Command } from './command.js';

/** The long flag of an option. One that is on by default is spelled `--no-NAME`. */
export function flagOf(key: string, table: OptionTable): string {
  return (table[key].default === true ? 'no-' : '') + key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

export interface Arguments {
  operands: string[];
  options: Record<string, unknown>;
}

/** Reads and checks a command's arguments. Of a repeated flag, the last counts. */
export function parseArguments(args: string[], table: OptionTable): Arguments {
  const keyOf = new Map(Object.keys(table).map((key) => [flagOf(key, table), key]));
  const config = [...keyOf].map(([flag, key]) => {
    const { kind, short } = table[key];
    return [flag, { type: kind === 'flag' ? 'boolean' : 'string', ...(short && { short }) }] as const;
  });
  const { tokens, positionals } = parseArgs({ args, options: Object.fromEntries(config), strict: false, tokens: true });
  const options: Record<string, unknown> = {};
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const key = keyOf.get(token.name);
    if (key === undefined) {
      throw new UsageError(
        `unknown option ${token.rawName}; the nearest is --${nearestWord(token.name, [...keyOf.keys()])}`,
      );
    }
    const spec = table[key];
    if (spec.kind === 'flag') {
      if (token.value !== undefined) throw new UsageError(`${token.rawName} takes no value`);
      options[key] = spec.default !== true;
    } else if (token.value === undefined || (!token.inlineValue && /^--?[a-z]/i.test(token.value))) {
      throw new UsageError(`${token.rawName} needs a value`);
    } else options[key] = checkOption(token.rawName, spec, token.value);
  }
  return { operands: positionals, options };
}

/** Throws unless every operand and required option of `command` is there, and nothing more. */
export function checkComplete(command: Command, { operands, options }: Arguments): void {
  const wanted = command.operands;
  if (operands.length < wanted.length) throw new UsageError(`${wanted[operands.length].replace('...', '')} is missing`);
  if (operands.length > wanted.length && !wanted.at(-1)?.endsWith('...')) {
    throw new UsageError(`unexpected argument "${operands[wanted.length]}"`);
  }
  const missing = command.required?.find((key) => options[key] === undefined);
  if (missing) {
    const { short, summary } = command.options[missing];
    throw new UsageError(`${short ? `-${short}` : `--${flagOf(missing, command.options)}`} is required (${summary})`);
  }
}
