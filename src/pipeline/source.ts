// The text of a pipeline file as values, and the way back from a value to its line.
import { isUtf8 } from 'node:buffer';
import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit, type YAMLError } from 'yaml';
import { DataError, UsageError } from '../core/errors.js';
import { checkOption, type OptionSpec, type OptionTable } from '../core/options.js';
import { closeWord } from '../core/suggest.js';
import { parseFile } from '../files/input.js';
import type { Warn } from '../io/formats.js';
import { refuseStrangers } from '../io/bytes/sniff.js';
import { decodeText, narrowed, quoted } from '../io/bytes/text.js';
import type { Options } from './stage.js';

/** Keys and list indices, from the top of the file. */
export type Place = readonly (string | number)[];

const HINTS: Partial<Record<YAMLError['code'], string>> = {
  TAB_AS_INDENT: 'indent with spaces: YAML allows no tabs there',
  MULTIPLE_DOCS: 'a file holds one pipeline, and a second starts here',
  DUPLICATE_KEY: 'this key is given twice',
};
const YES_AND_NO: Record<string, boolean> = { yes: true, on: true, true: true, no: false, off: false, false: false };

/** Whether a value in the file is a map. */
export const isOptions = (value: unknown): value is Options =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Undoes what editors, mail and web pages do to a text, and empties the lines of JSON that are comments. */
function tidied(given: string): string {
  const text = given
    .replace(/\r\n?/g, '\n')
    .replaceAll('\u00a0', ' ')
    .replace(/[\u200b\ufeff]/g, '')
    .replaceAll('\x1a', '')
    .replace(/^```.*/gm, '');
  return /^\s*[{/]/.test(text) ? text.replace(/^[ \t]*\/\/.*/gm, '') : text;
}

/** The text of a file. One that is not in Unicode gets a warning, since its code page can only be guessed. */
export function readSourceText(path: string, warn?: Warn): Promise<string> {
  return parseFile(path, (bytes) => {
    refuseStrangers(bytes);
    if (!isUtf8(narrowed(bytes)))
      warn?.(`${path} is not in UTF-8 and was read as Windows-1252; if names look wrong, save it as UTF-8`);
    return decodeText(bytes);
  });
}

function asTyped(document: Document): unknown {
  const copy = document.clone();
  visit(copy, {
    Scalar(_, node) {
      if (typeof node.value === 'number' || typeof node.value === 'boolean') node.value = node.source;
    },
  });
  return copy.toJS();
}

/** What to write in place of `word`. */
function adviceFor(word: string, known: readonly string[]): string {
  const close = closeWord(word, known);
  return close ? `the nearest is "${close}"` : `it takes ${known.join(', ')}`;
}

/** A parsed pipeline file, whose errors name a line and a column. */
export class Source {
  readonly value: unknown;
  /** The same, but with numbers and truth values as the text that was typed. */
  private readonly typed: unknown;
  private readonly lines = new LineCounter();
  private readonly document: Document;

  /** Throws a `DataError` with the line if the text is neither YAML nor JSON. */
  constructor(
    readonly path: string,
    given: string,
  ) {
    const text = tidied(given);
    this.document = parseDocument(text, {
      lineCounter: this.lines,
      prettyErrors: false,
      merge: true,
      logLevel: 'error',
    });
    const [error] = this.document.errors;
    if (!error) this.refuseCycles();
    try {
      if (error) throw error;
      this.value = this.document.toJS();
      this.typed = asTyped(this.document);
    } catch (cause) {
      // YAML takes these for an alias and a map.
      const glob = /(?<=^[^#"'\n]*(?:: |- |\[|, ) *)(?:\*(?![\w-])|\{name\})/m.exec(text);
      if (glob) this.failAt(glob.index, 'put quotes around a path that starts with "*" or "{"');
      const fault = `not valid YAML or JSON (${(cause as Error).message})`;
      if (error) this.failAt(error.pos[0], HINTS[error.code] ?? fault);
      throw new DataError(`${path}: ${fault}`, { cause });
    }
  }

  private refuseCycles(): void {
    visit(this.document, {
      Alias: (_, alias, around) => {
        const namesakes = around.filter((node) => isNode(node) && node.anchor === alias.source);
        if (namesakes.some((node) => node === alias.resolve(this.document)))
          this.failAt(alias.range?.[0] ?? 0, `*${alias.source} stands inside the value that it names`);
      },
    });
  }

  /** The text of the number or truth value at `place`. A lone value stands for its stage's shorthand option. */
  private typedAt(place: Place): string {
    const inner = (value: unknown, step: string | number): unknown =>
      typeof value === 'string' ? value : (value as Options)[step];
    return place.reduce(inner, this.typed) as string;
  }

  private failAt(offset: number, message: string): never {
    const { line, col } = this.lines.linePos(offset);
    throw new DataError(`${this.path}: line ${Math.max(1, line)}, column ${Math.max(1, col)}: ${message}`);
  }

  /** Throws a `DataError` that points at `place`, or at as much of it as the file spells out. */
  fail(place: Place, message: string): never {
    let node: unknown = this.document.contents;
    let offset = this.document.contents?.range?.[0] ?? 0;
    for (const step of place) {
      const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && String(key.value) === step) : undefined;
      const start = isSeq(node) ? node.items[step as number] : pair?.key;
      if (!isNode(start)) break;
      offset = start.range?.[0] ?? offset;
      node = pair ? pair.value : start;
    }
    return this.failAt(offset, message);
  }

  /** Runs a check, and gives the place to the `UsageError` that it throws. */
  checking<Result>(place: Place, check: () => Result, context = ''): Result {
    try {
      return check();
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      return this.fail(place, context + error.message);
    }
  }

  /** The map at `place`, which may have no keys but `keys`. An empty value counts as an empty map. */
  map(place: Place, value: unknown, keys: readonly string[], what: string): Options {
    if (value === null || value === undefined) return {};
    if (!isOptions(value)) this.fail(place, `${what} must be a map of options, such as { ${keys[0]}: ... }`);
    const stray = Object.keys(value).find((key) => !keys.includes(key));
    if (stray === undefined) return value;
    const advice = /^\d+$/.test(stray)
      ? 'write numbers with a decimal point and without commas'
      : /[“”‘’]/.test(stray)
        ? 'use straight quotes'
        : stray.includes(':')
          ? 'put a space after the colon'
          : adviceFor(stray, keys);
    return this.fail([...place, stray], `unknown key ${quoted(stray)} in ${what}; ${advice}`);
  }

  /** One value of the option `key`, checked, as the library takes it. */
  option(place: Place, key: string, spec: OptionSpec, given: unknown): unknown {
    if (given === null) this.fail(place, `${key} has no value`);
    if (typeof given === 'object') this.fail(place, `${key} takes a single value here, not a list or a map`);
    // YAML reads 007 as 7 and 1.10 as 1.1, which would be another path or label.
    let value = typeof given === 'string' ? given.trim() : given;
    if (spec.kind === 'text' && typeof given !== 'string')
      value = spec.orNumber && typeof given === 'number' ? String(given) : this.typedAt(place);
    if (typeof value === 'string') {
      if (/^[“‘].*[”’]$/.test(value)) this.fail(place, `${key} is in curly quotes; use straight ones`);
      if (spec.kind === 'flag') value = YES_AND_NO[value.toLowerCase()] ?? value;
      else if (spec.kind === 'choice' && !spec.words?.includes(value)) {
        this.fail(place, `${key} cannot be ${quoted(value)}; ${adviceFor(value, spec.words ?? [])}`);
      } else if (spec.kind !== 'text' && /^\d+,\d+/.test(value)) {
        this.fail(
          place,
          `${key} is ${quoted(value)}; write numbers with a decimal point and without commas, and lists in [brackets]`,
        );
      }
    }
    return this.checking(place, () => checkOption(key, spec, value));
  }

  /** The checked values of an option that may be a list. */
  values(place: Place, key: string, spec: OptionSpec, given: unknown): unknown[] {
    if (!Array.isArray(given)) return [this.option(place, key, spec, given)];
    if (given.length === 0) this.fail(place, `the list for ${key} is empty`);
    return [...new Set(given.map((value, i) => this.option([...place, i], key, spec, value)))];
  }

  /** The options of `table` that `map` has, checked, none of which may be a list. */
  singles(place: Place, map: Options, table: OptionTable): Options {
    const given = Object.entries(map).filter(([key]) => Object.hasOwn(table, key));
    return Object.fromEntries(given.map(([key, value]) => [key, this.option([...place, key], key, table[key], value)]));
  }
}
