// Counts as messages and reports write them.

export const grouped = (count: number): string => count.toLocaleString('en-US');

/** For a noun whose plural takes an s. */
export const counted = (count: number, noun: string): string => `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
