// Half-edge h runs from corner h of the index array to the next corner of the same face, which is face h / 3.

/** The face that half-edge `h` belongs to. */
export const faceOf = (h: number): number => (h / 3) | 0;
/** The half-edge that starts where `h` ends, in the same face. */
export const nextEdge = (h: number): number => (h % 3 === 2 ? h - 2 : h + 1);
/** The half-edge that ends where `h` starts, in the same face. */
export const previousEdge = (h: number): number => (h % 3 === 0 ? h + 2 : h - 1);
