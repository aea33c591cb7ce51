import { parseArgs } from 'node:util';
import { UsageError } from '../core/errors.js';
import { checkOption, type OptionTable } from '../core/options.js';
import { closeWord } from '../core/suggest.js';
import type { Command } from './command.js';

/** The long flag of an option. One that is on by default is spelled `--no-NAME`. */
export function flagOf(key: string, table: OptionTable): string {
  return (table[key].default === true ? 'no-' : '') + key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

/** A command line, parsed against a table of options. */
export interface Arguments {
  operands: string[];
  options: Record<string, unknown>;
  /** Remarks on arguments that were understood, but may not be what was meant. */
  warnings: string[];
}

/** `typed` is the whole argument, so that `-count` is not taken for `-c`. */
function unknownOption(typed: string, keyOf: ReadonlyMap<string, string>, table: OptionTable): UsageError {
  const [written] = typed.split('=');
  const name = written.replace(/^-+/, '');
  if (keyOf.has(`no-${name}`))
    return new UsageError(`unknown option ${written}; it is on unless you give --no-${name}`);
  const nearest = closeWord(name, [...keyOf.keys()]);
  const advice = nearest ? `; the nearest is --${nearest} (${table[keyOf.get(nearest)!].summary})` : '';
  return new UsageError(`unknown option ${written}${advice}`);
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
  const repeated = new Map<string, string>();
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const key = keyOf.get(token.name);
    if (key === undefined) throw unknownOption(args[token.index], keyOf, table);
    const spec = table[key];
    if (key in options) {
      const outcome = spec.kind === 'flag' ? '' : `; the last value, ${token.value}, counts`;
      repeated.set(key, `${token.rawName} is given more than once${outcome}`);
    }
    if (spec.kind === 'flag') {
      if (token.value !== undefined) throw new UsageError(`${token.rawName} takes no value`);
      options[key] = spec.default !== true;
    } else if (token.value === undefined || (!token.inlineValue && /^--?[a-z]/i.test(token.value))) {
      throw new UsageError(`${token.rawName} needs a value`);
    } else options[key] = checkOption(token.rawName, spec, token.value);
  }
  return { operands: positionals, options, warnings: [...repeated.values()] };
}

/** How the command's first example gives the option, such as "-o out.obj". */
function usageOf({ options, examples }: Command, key: string): { flag: string; example?: string } {
  const { short } = options[key];
  const flag = short ? `-${short}` : `--${flagOf(key, options)}`;
  return { flag, example: new RegExp(` (${flag} \\S+)`).exec(examples.join('\n'))?.[1] };
}

/** Throws unless every operand and required option of `command` is there, and nothing more. */
export function checkComplete(command: Command, { operands, options }: Arguments): void {
  const wanted = command.operands;
  if (operands.length < wanted.length) throw new UsageError(`${wanted[operands.length].replace('...', '')} is missing`);
  if (operands.length > wanted.length && !wanted.at(-1)?.endsWith('...')) {
    const extra = operands[wanted.length];
    const mayBeOutput = operands.length === wanted.length + 1 && command.options.output && !options.output;
    throw new UsageError(`unexpected argument "${extra}"${mayBeOutput ? `; to write to it, put -o before it` : ''}`);
  }
  const missing = command.required?.find((key) => options[key] === undefined);
  if (!missing) return;
  const { flag, example } = usageOf(command, missing);
  const purpose = missing === 'output' ? 'where to write the result' : command.options[missing].summary;
  throw new UsageError(`${flag} is required (${purpose})${example ? `; add, for example, ${example}` : ''}`);
}
