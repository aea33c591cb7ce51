/** Stands in for a character that a font does not have: "(U+5154)". */
export const codePointText = (character: string): string =>
  `(U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')})`;
