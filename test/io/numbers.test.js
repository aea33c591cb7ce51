import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ByteWriter } from '../../src/io/bytes/byte-writer.js';
import { Scanner } from '../../src/io/bytes/scanner.js';

const scan = (text) => new Scanner(Buffer.from(text)).scanNumber();

function print(value) {
  const out = new ByteWriter();
  out.number([value], 0);
  return Buffer.from(out.bytes.subarray(0, out.at)).toString();
}

const everyday = fc
  .tuple(fc.integer(), fc.nat(), fc.integer({ min: -18, max: 8 }))
  .map(([a, b, e]) => (a + b / 2 ** 31) * 10 ** e);
const doubles = fc.oneof(everyday, fc.double({ noNaN: true, noDefaultInfinity: true }));

test('any digits are rounded as the engine rounds them (seed 1)', () => {
  const digits = fc.stringMatching(/^[-+]?[0-9]{1,12}\.[0-9]{0,24}([eE][-+]?[0-9]{1,2})?$/, { size: 'medium' });
  const texts = fc.oneof(
    digits,
    doubles.map(String),
    doubles.map((value) => value.toExponential(18)),
  );
  fc.assert(
    fc.property(texts, (text) => Object.is(scan(text), Number(text))),
    { seed: 1, numRuns: 10_000 },
  );
});

test.each([
  '9007199254740993',
  '9007199254740993.0000000000001',
  '9007199254740995',
  '1e23',
  '4.9e-324',
  '1e-400',
  '0e999',
  '.5',
  '5.',
  '-0.0',
  '4100000.456',
])('%s is read exactly', (text) => expect(scan(text)).toBe(Number(text)));

test.each(['', '.', '-', 'e5', '+.e1', 'nan'])('"%s" is no number', (text) => expect(scan(text)).toBeNaN());

test('what is written reads back as the same double (seed 2)', () => {
  fc.assert(
    fc.property(doubles, (value) => Number(print(value)) === value),
    { seed: 2, numRuns: 10_000 },
  );
  for (let e = -7; e < 17; e++)
    for (const value of [1, 1 - 2 ** -53, 1 + 2 ** -52].map((near) => near * Number(`1e${e}`)))
      expect(Number(print(value))).toBe(value);
});

test.each([0, 1, -12, 0.5, 0.1, -0.00123, 100.25, 4100000.456, 1e10, 1e-7])('%s stays short', (value) => {
  expect(print(value)).toBe(String(value));
});
