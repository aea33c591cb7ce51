// Half-edge h runs from corner h of the index array to the next corner of the same face, which is face h / 3.

export const faceOf = (h: number): number => (h / 3) | 0;
export const nextEdge = (h: number): number => (h % 3 === 2 ? h - 2 : h + 1);
export const previousEdge = (h: number): number => (h % 3 === 0 ? h + 2 : h - 1);
