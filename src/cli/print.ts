import { fstatSync, writeFileSync } from 'node:fs';
import { DataError, UsageError } from '../core/errors.js';
import { explained } from '../files/paths.js';

const CANNOT_PRINT = 'cannot write to standard output';

/** Prints a result to standard output, and returns exit status 0. */
export function print(text: string): number {
  if (text === '') return 0;
  try {
    // On a full disk, `process.stdout` would cut a file short without a word.
    if (fstatSync(1).isFile()) writeFileSync(1, `${text}\n`);
    else process.stdout.write(`${text}\n`);
  } catch (error) {
    throw explained(CANNOT_PRINT, error);
  }
  return 0;
}

/** Pipes and devices fail after `print` has returned. From now on, that ends the command with a message. */
export function reportWriteErrors(): void {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // A reader such as `head` may close the pipe before all is printed.
    if (error.code !== 'EPIPE') process.exit(printError(explained(CANNOT_PRINT, error), ''));
  });
}

/** Prints an error that is the user's to mend, and returns its exit status. Any other is thrown on. */
export function printError(error: unknown, helpLine: string): number {
  if (!(error instanceof DataError || error instanceof UsageError)) throw error;
  console.error(`bluemesh: ${error.message}`);
  if (error instanceof DataError) return 1;
  console.error(`See "${helpLine}".`);
  return 2;
}
