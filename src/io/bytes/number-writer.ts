import { type ByteWriter, records } from './byte-writer.js';
import type { ScalarType } from './scalars.js';

/** Adds a number to a row. Only in binary does its `type` count. */
export type Put = (type: ScalarType, value: number) => void;

/** How a file stores numbers. */
export type Encoding = 'text' | 'little-endian' | 'big-endian';

/** The bytes of `count` rows of one or more numbers. As text, each is a line. */
export function numberRows(
  encoding: Encoding,
  count: number,
  row: (put: Put, index: number) => void,
): Iterable<Uint8Array> {
  const one = new Float64Array(1);
  const little = encoding === 'little-endian';
  let out: ByteWriter;
  const putText: Put = (_, value) => {
    one[0] = value;
    out.numbers(one, 0, 1);
  };
  const put: Put = encoding === 'text' ? putText : (type, value) => out.scalar(type, value, little);
  return records(count, (writer, index) => {
    out = writer;
    row(put, index);
    if (encoding === 'text') out.endLine();
  });
}

/** The bytes of `values`, in rows of `size`. */
export function arrayRows(
  encoding: Encoding,
  type: ScalarType,
  values: ArrayLike<number>,
  size: number,
): Iterable<Uint8Array> {
  return numberRows(encoding, values.length / size, (put, row) => {
    for (let k = 0; k < size; k++) put(type, values[size * row + k]);
  });
}
