// Spreadsheets run a cell that starts like a formula, even one in quotes. An apostrophe before it makes it text.

/** `text`, led by an apostrophe if a spreadsheet would take it for a formula. */
export const neutralized = (text: string): string => text.replace(/^(?=\s*[=+\-@])/, "'");

/** The inverse of `neutralized`. */
export const withoutApostrophe = (text: string): string => text.replace(/^'(?=\s*[=+\-@])/, '');

/** A text as a cell of a CSV file: on one line, in quotes, and no formula. */
export const csvText = (text: string): string =>
  `"${neutralized(text.replace(/\p{Cc}/gu, ' ')).replaceAll('"', '""')}"`;
