// `Math.min` and `Math.max`, but where either number is NaN, the result is the first. Compiled, each is one instruction with no branch.

/** The lesser of two numbers. */
export const lesser = (a: number, b: number): number => (b < a ? b : a);
/** The greater of two numbers. */
export const greater = (a: number, b: number): number => (a < b ? b : a);
