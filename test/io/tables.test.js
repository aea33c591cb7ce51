// Point tables as people save them.
import { expect, test } from 'vitest';
import { built } from '../support/cli.js';
import { expectRefusal } from './support.js';

const { parsePoints } = await import(built('index.js'));

/** `|` stands for a line end. */
const lines = (text) => (typeof text === 'string' ? text.replaceAll('|', '\n') : text);

test.each([
  'x,y|0.5,-2|1.25,3|4,0.1',
  '0.5,-2|1.25,3|4,0.1|',
  '0.5, -2\r|1.25, 3\r|4, 1e-1\r|',
  ' 0.5   -2|1.25\t 3|   4  0.1 # last',
  'X;Y|0,5;-2|1,25;3|4;0,1',
  '0,5\t-2|1,25\t3|4\t0,1',
  '0,5 -2|1,25 3|4 0,1',
  'sep=;|x;y|0.5;-2|1.25;3|4;0.1',
  '"x","y"|"0,5","-2"|"1,25","3"|"4","0,1"',
  'Y (m),X (m)|-2,0.5|3,1.25|0.1,4',
  'Trees of plot 7, 2024||x,y|0.5,-2||,|1.25,3|# moved|4,0.1||',
  'Plot 7;;|x;y;|0,5;\u22122;|;;|1,25;3;|4;0,1;',
  'id,note,y,x|1,"a, ""b""",-2,0.5|2,"two|lines",3,1.25|3,,0.1,4',
  ',0,1|0,0.5,-2|1,1.25,3|2,4,0.1',
  '"x" "y"|"1" 0.5 -2|"2" 1.25 3|"3" 4 0.1',
  '# y x|-2 0.5|3 1.25|0.1 4',
  '3|0.5 -2|1.25 3|4 0.1',
  'Points:0,Points:1|0.5,-2|1.25,3|4,0.1',
  'x,y|m,m|0.5,-2|#Moved|1.25,3|\uff14,0.1',
  'lat,lon|-2,0.5|3,1.25|0.1,4',
  '[[0.5, -2], [1.25, 3], [4, 0.1]]',
  '{"points": [{"y": -2, "x": 0.5}, {"x": 1.25, "y": 3}, {"x": 4, "y": 0.1}]}',
  Buffer.from('\ufeffx\ty\r\n0.5\t-2\r\n1.25\t3\r\n4\t0.1\r\n', 'utf16le'),
  Buffer.from('x;y;H\xf6he\n0,5;-2;1\n1,25;3;1\n4;0,1;1', 'latin1'),
])('table %# gives the clean points', async (text) => {
  const { dim, positions } = await parsePoints(lines(text));
  expect([dim, ...positions]).toEqual([2, 0.5, -2, 1.25, 3, 4, 0.1]);
});

test('extra columns of numbers become attributes', async () => {
  const { attributes } = await parsePoints(lines('x,y,age,R,G,B,kind|0,0,7,255,0,51,oak|1,1,,0,0,0,ash'));
  expect(Object.keys(attributes)).toEqual(['color', 'age']);
  expect([...attributes.color.data, ...attributes.age.data]).toEqual([1, 0, 0.2, 0, 0, 0, 7, NaN]);
});

test('a guess at the coordinates is a warning, and `dim` guides it', async () => {
  const warnings = [];
  const options = { onWarning: (text) => warnings.push(text) };
  expect((await parsePoints(lines('5,6,7,8|9,8,7,6'), options)).dim).toBe(4);
  expect([...(await parsePoints(lines('5,6,7,8|9,8,7,6'), { ...options, dim: 2 })).positions]).toEqual([5, 6, 9, 8]);
  expect([...(await parsePoints(lines('id,a,b|5,6,7'), options)).positions]).toEqual([6, 7]);
  expect(warnings).toEqual([/4 of the 4/, /2 of the 4/, /"a", "b"/].map((pattern) => expect.stringMatching(pattern)));
});

test('numbers in quotes serve in JSON', async () => {
  expect([...(await parsePoints('[{"x": "0.5", "y": "-1e2"}]')).positions]).toEqual([0.5, -100]);
});

test('flat points in space serve in the plane, and others do not', async () => {
  expect([...(await parsePoints(lines('v 1 2 0|v 3 4 0'), { dim: 2 })).positions]).toEqual([1, 2, 3, 4]);
  await expectRefusal(parsePoints(lines('x,y,z|1,2,0|3,4,1'), { dim: 2 }), /3 coordinates each, but 2/);
});

test.each([
  ['x,y|', /no row of numbers/],
  ['x,y|1,2|3,NaN|5,6', /^line 3: expected a number for y, found "NaN"/],
  ['NaN,2|3,4|5,6', /^line 1: expected a number/],
  ['x,y|#DIV/0!,2|3,4|5,6', /^line 2: .*"#DIV/],
  ['x,y|about 1,2|3,4|5,6', /^line 2: .*"about 1"/],
  ['1.234,5;2,5|1.300,5;4,5', /^line 1: .*thousands separators/],
  ['x,y|1,2|3,4|5', /^line 4: expected a number for y, found nothing/],
  ['x,y|1,2|#N/A,#N/A|5,6', /^line 3: .*"#N\/A"/],
  ['x,y|0,5,0,25|1,5,2,25', /^line 2: .*decimal marks/],
  ['x;y|1.234,5;2|3;4|5;6', /^line 2: .*thousands separators/],
  ['x;y|1.234;2|3,5;4', /^line 3: both "." and ","/],
  ['x,y,x|1,2,3', /more than one column called "x"/],
  ['x,y|1,2|"3,4|5,6', /^line 3: a quote/],
  ['PK\x03\x04', /save the sheet as CSV/],
  ['{"version": 2, "positions": []}', /version 2/],
  ['[[1, 2], [3]]', /item 1 /],
  ['[[1, 2],|[3, 4],|[5, 6],|[NaN, 8],|[9, 10]]', /^line 4: not valid JSON/],
  ['[[1, 2],|[3,', /^line 2: not valid JSON/],
])('refusal %#', (text, message) => expectRefusal(parsePoints(lines(text)), message));
