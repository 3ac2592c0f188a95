import fc from 'fast-check';
import Papa from 'papaparse';
import { describe, expect, it } from 'vitest';
import { csvLines, resultsLayout } from '../../shared/report/csv.js';
import { resultRowSchema } from '../../shared/report/result-schema.js';
import { rowWith } from './result-rows.js';

const cellsOf = (text: string, delimiter = ',') =>
  Papa.parse<string[]>(text.slice(0, -1), { delimiter, newline: '\n' }).data;

describe('CSV for a spreadsheet', () => {
  it.each(['=1+1', '+1', '-1', '@SUM(A1)', '\t=1', '\r=1', '  =1', '\uFF1D1', '\u200B=1'])('makes %j text', (text) => {
    expect(cellsOf(csvLines([['a', text]]))).toEqual([['a', `'${text}`]]);
  });

  it('leaves numbers as numbers, with every digit, and null empty', () => {
    expect(csvLines([[-12.345678901234567, 1e-300, null, 0]])).toBe('-12.345678901234567,1e-300,,0\n');
  });

  it('starts no formula where the semicolon is the separator', () => {
    expect(cellsOf(csvLines([['a', 'x;=1+1; -2']]), ';')).toEqual([['a,x', "'=1+1", "' -2"]]);
  });

  it('keeps any other text as it is', () => {
    const text = fc.string({ unit: fc.constantFrom(...'a ,"\'\n\r\tµ;\\') }).map((rest) => `x${rest}`);
    fc.assert(
      fc.property(text, text, (a, b) => void expect(cellsOf(csvLines([[a, b]]))).toEqual([[a, b]])),
      { seed: 1 },
    );
  });
});

describe('the columns of results.csv', () => {
  it('are every field of a result row', () => {
    const fields = resultRowSchema.keyof().options.filter((name) => name !== 'keys' && name !== 'annotations');
    expect(resultsLayout([]).header.toSorted()).toEqual(fields.toSorted());
  });

  it('give a key whose name is taken a prefix, and no two columns one name', () => {
    const { header } = resultsLayout(['exp', 'id', 'tau', 'keys.tau']);
    expect(header.slice(0, 5)).toEqual(['id', 'exp', 'keys.id', 'keys.keys.tau', 'keys.tau']);
    expect(new Set(header).size).toBe(header.length);
  });

  it("treat the names of an object's own machinery as any other", () => {
    const row = rowWith({ keys: JSON.parse('{"__proto__":"a"}'), flags: ['no-plateau', 'at-bound'] });
    const fields = resultsLayout(['__proto__', 'constructor']).fields(row);
    expect(fields.slice(0, 3)).toEqual(['block', 'a', null]);
    expect(fields).toContain('no-plateau;at-bound');
  });
});

it('a key that is named like a later column keeps the name that the first release gave it', () => {
  const { header } = resultsLayout(['reference', 'tau']);
  expect(header.slice(0, 3)).toEqual(['id', 'reference', 'keys.tau']);
  expect(header).toContain('results.reference');
  expect(new Set(header).size).toBe(header.length);
});
