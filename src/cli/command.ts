import type { OptionTable } from '../core/options.js';
import type { Watch } from '../core/progress.js';

/** What a command has to say. The runner prints it and picks the exit status. */
export interface Outcome {
  /** The result for `--json`. Typed arrays are printed as lists, and Infinity and NaN as null. */
  json: object;
  /** The result for people. */
  text: string;
  /** Promises that the written output does not keep: which, where, and what to try. Any makes the exit status 3. */
  unmet?: readonly string[];
}

/** What the runner hands to a command. */
export interface Invocation<Options> {
  /** The positional arguments. Their number has been checked. */
  operands: string[];
  /** The command's own options, checked. Those not given are absent: the library fills in defaults. */
  options: Options;
  /** Hand this to long library functions; it draws the progress bar. */
  watch: Watch;
  /** Prints a warning or a remark to standard error, unless `--quiet`. */
  note: (message: string) => void;
}

/** The default export of each file in `commands/`. */
export interface Command<Options = object> {
  /** Names of the positional arguments. A last name that ends in `...` takes one or more. */
  operands: readonly string[];
  /** A paragraph for `--help`. */
  description: string;
  /** Whole command lines for `--help`. */
  examples: readonly string[];
  options: OptionTable;
  /** Keys of the options that must be given. */
  required?: readonly string[];
  run(invocation: Invocation<Options>): Promise<Outcome>;
}
