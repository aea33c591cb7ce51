// Plain data with typed arrays in it, as compressed bytes: the length of a JSON text, that text, and the arrays.
import { gunzipSync, gzipSync } from 'fflate';

const ARRAYS = {
  Uint8Array,
  Uint8ClampedArray,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
};

interface Placeholder {
  $array: keyof typeof ARRAYS;
  start: number;
  end: number;
}

/** A value that holds JSON and typed arrays, as gzipped bytes. */
export function pack(value: unknown): Uint8Array {
  const arrays: [start: number, bytes: Uint8Array][] = [];
  let end = 0;
  const text = JSON.stringify(value, (_, item: unknown) => {
    if (!ArrayBuffer.isView(item)) return item;
    const start = end;
    arrays.push([start, new Uint8Array(item.buffer, item.byteOffset, item.byteLength)]);
    end += item.byteLength;
    return { $array: item.constructor.name, start, end };
  });
  const head = new TextEncoder().encode(text);
  const bytes = new Uint8Array(4 + head.length + end);
  new DataView(bytes.buffer).setUint32(0, head.length);
  bytes.set(head, 4);
  for (const [start, array] of arrays) bytes.set(array, 4 + head.length + start);
  return gzipSync(bytes, { level: 3, mtime: 0 });
}

/** The value that `pack` was given. */
export function unpack<Value>(packed: Uint8Array): Value {
  const bytes = gunzipSync(packed);
  const body = 4 + new DataView(bytes.buffer, bytes.byteOffset).getUint32(0);
  return JSON.parse(new TextDecoder().decode(bytes.subarray(4, body)), (_, item: Placeholder | null) =>
    item?.$array ? new ARRAYS[item.$array](bytes.slice(body + item.start, body + item.end).buffer) : item,
  ) as Value;
}
