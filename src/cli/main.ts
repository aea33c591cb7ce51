#!/usr/bin/env node
import { UsageError } from '../core/errors.js';
import { closeWord } from '../core/suggest.js';
import { VERSION } from '../core/version.js';
import { COMMANDS, mainHelp } from './help.js';
import { print, printError, reportWriteErrors } from './print.js';
import type { Runner } from './runner.js';
import { openScript } from './start/script.js';

async function main([name, ...args]: string[]): Promise<number> {
  if (name === '--version' || name === '-v') return print(VERSION);
  if (name === 'help' && args.length > 0) return main([args[0], '--help']);
  if (name === '--help' || name === '-h' || name === 'help') return print(mainHelp());
  if (name === undefined) {
    console.error(mainHelp());
    return 2;
  }
  if (!Object.hasOwn(COMMANDS, name)) {
    const nearest = closeWord(name, Object.keys(COMMANDS));
    throw new UsageError(`unknown command "${name}"${nearest ? `; the nearest is "${nearest}"` : ''}`);
  }
  const path = new URL(`${name}.command`, import.meta.url).href;
  const run = openScript(new URL(`${path}.cjs`))?.run ?? ((await import(`${path}.js`)) as { default: Runner }).default;
  return run(args);
}

reportWriteErrors();
void main(process.argv.slice(2))
  .catch((error: unknown) => printError(error, 'bluemesh --help'))
  .then((status) => (process.exitCode = status));
