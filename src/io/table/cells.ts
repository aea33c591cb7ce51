// The rows of a table as columns of numbers.
import { List } from '../../core/arrays.js';
import { COMMA, POINT } from '../bytes/number-scanner.js';
import { Scanner } from '../bytes/scanner.js';
import { isComment } from './layout.js';
import { decodeText, encodeText, quoted } from '../bytes/text.js';

const TAB = 9;
const SPACE = 32;
const QUOTE = 34;
const HASH = 35;

/** Reads one cell after another. A cell that is not a number reads as NaN. */
class Cells {
  /** The text of the last cell, if it was not a plain number. */
  text = '';
  /** The decimal mark of the last cell. */
  mark = 0;

  constructor(
    private readonly scanner: Scanner,
    private readonly delimiter: number,
  ) {
    scanner.decimalComma = delimiter !== COMMA;
  }

  /** Skips blanks, and says whether the line has another cell. */
  more(): boolean {
    const { scanner } = this;
    while (scanner.peek() === SPACE || (scanner.peek() === TAB && this.delimiter !== TAB)) scanner.at++;
    return !scanner.atLineEnd() && !(scanner.peek() === HASH && scanner.peek(1) <= SPACE);
  }

  next(): number {
    const { scanner } = this;
    const start = scanner.at;
    const value = scanner.scanNumber();
    this.mark = scanner.mark;
    if (!Number.isNaN(value) && this.passDelimiter()) return value;
    scanner.at = start;
    return this.nextText();
  }

  private passDelimiter(): boolean {
    const { scanner } = this;
    const start = scanner.at;
    if (!this.more()) return true;
    if (this.delimiter === SPACE) return scanner.at > start;
    return scanner.peek() === this.delimiter && ++scanner.at > start;
  }

  /** The slow way, for cells with quotes, words, or signs and blanks from beyond ASCII. */
  private nextText(): number {
    const { scanner, delimiter } = this;
    const start = scanner.at;
    let inQuotes = false;
    for (; !scanner.done; scanner.at++) {
      const byte = scanner.peek();
      if (byte === QUOTE && scanner.bytes[start] === QUOTE) inQuotes = !inQuotes;
      else if (!inQuotes && (scanner.atLineEnd() || byte === delimiter || (byte === TAB && delimiter === SPACE))) break;
    }
    if (inQuotes) scanner.fail('a quote is opened and never closed', start);
    this.text = decodeText(scanner.bytes.subarray(start, scanner.at))
      .trim()
      .replace(/^"([^]*)"$/, '$1')
      .trim();
    this.passDelimiter();
    if (!/\p{Nd}/u.test(this.text)) return NaN;
    const inner = new Scanner(encodeText(this.text.normalize('NFKC').replaceAll('\u2212', '-')));
    const value = inner.scanNumber();
    this.mark = inner.mark;
    return inner.done ? value : NaN;
  }
}

/** Whether a row without any number may be skipped: it is empty, or a comment. */
function isBlank(scanner: Scanner, rowStart: number): boolean {
  const line = decodeText(scanner.bytes.subarray(rowStart, scanner.at));
  return /^[\s,;|"]*$/.test(line) || isComment(line);
}

/** How a table's rows are cut, what its columns are called, and which are coordinates. */
export interface TableShape {
  delimiter: string;
  /** What messages call each column. Rows may not have more numbers than there are names. */
  names: string[];
  /** The columns that must hold a finite number in every row. */
  axes: number[];
}

function refuseCell(scanner: Scanner, name: string, text: string, at: number): never {
  const hint = /^[-+]?\d{1,3}([., '\u00a0\u202f]\d{3})+([.,]\d+)?$/.test(text)
    ? '; save the numbers without thousands separators'
    : '';
  return scanner.fail(`expected a number for ${name}, found ${text ? quoted(text) : 'nothing'}${hint}`, at);
}

/** Reads all rows from the scanner's place on. Throws a `DataError` at the first row whose coordinates are in doubt. */
export function readColumns(scanner: Scanner, { delimiter, names, axes }: TableShape): Float64Array[] {
  const cells = new Cells(scanner, delimiter.charCodeAt(0));
  const columns = names.map(() => new List(new Float64Array(0)));
  const isAxis = names.map((_, column) => axes.includes(column));
  const row = new Float64Array(names.length);
  let marks = 0;
  for (; !scanner.done; scanner.nextLine()) {
    const rowStart = scanner.at;
    let fault: [name: string, text: string] | undefined;
    let surplus = 0;
    let rowMarks = 0;
    for (let column = 0; column < names.length; column++) {
      const present = cells.more();
      row[column] = present ? cells.next() : NaN;
      if (!isAxis[column]) continue;
      if (!Number.isFinite(row[column]))
        fault ??= [names[column], !present ? '' : Number.isNaN(row[column]) ? cells.text : 'infinity'];
      else rowMarks |= cells.mark === POINT ? 1 : cells.mark === COMMA ? 2 : 0;
    }
    while (cells.more()) if (!Number.isNaN(cells.next())) surplus++;
    if ((fault || surplus > 0) && isBlank(scanner, rowStart)) continue;
    if (fault) refuseCell(scanner, ...fault, rowStart);
    if (surplus > 0) {
      const hint = delimiter === ',' ? '; if its commas are also decimal marks, save the file with semicolons' : '';
      scanner.fail(`this row has more numbers than the table has columns (${names.length})${hint}`, rowStart);
    }
    if ((marks |= rowMarks) === 3)
      scanner.fail(
        'both "." and "," occur within numbers, so one of them may separate thousands; save all numbers with one decimal mark',
        rowStart,
      );
    for (let column = 0; column < names.length; column++) columns[column].push(row[column]);
  }
  return columns.map(({ items, length }) => items.subarray(0, length));
}
