// Text that fits the terminal.

/** The columns of a terminal whose width is not known, and so of text that goes to a file. */
const USUAL_COLUMNS = 80;

/** How wide a line on `stream` may be. */
export const columnsOf = (stream: { columns?: number }): number => stream.columns || USUAL_COLUMNS;

/** Breaks `text` between words. It starts in column `indent`, as its further lines do, and ends by column `width`. */
export function wrap(text: string, indent: number, width: number): string {
  const lines = text.match(new RegExp(`\\S.{0,${Math.max(1, width - indent - 1)}}(?=\\s|$)|\\S+`, 'g')) ?? [];
  return lines.join(`\n${' '.repeat(indent)}`);
}
