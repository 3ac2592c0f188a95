import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { RowStore } from '../../shared/input/blocks/row-store.js';
import type { Source } from '../../shared/input/types.js';
import { LIMITS } from '../../shared/limits.js';
import { open, read, refusal, workbook } from './reading.js';

function repeating(start: Uint8Array, piece: Uint8Array): Source {
  return {
    name: 'endless.csv',
    async *open() {
      yield start;
      for (;;) yield piece;
    },
  };
}

const numbered = (count: number, row: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => row(i)).join('\n');

describe('limits', () => {
  it('refuses text that decompresses without end', async () => {
    const { code, message } = await refusal(
      repeating(gzipSync('d1,d2,effect\n'), gzipSync(Buffer.alloc(1 << 26, '\n'))),
    );
    expect([code, message]).toEqual(['file-too-large', expect.stringContaining('2 GiB')]);
  });

  it('refuses a workbook that is too large as stored', async () => {
    expect((await refusal(repeating(Buffer.from('PK\x03\x04'), Buffer.alloc(1 << 20)))).message).toContain('100 MB');
  });

  it('refuses a workbook that is too large when unpacked, before unpacking it', async () => {
    const book = workbook({ Data: [['d1']] });
    book.writeUInt32LE(2 ** 31 + 1, book.lastIndexOf('PK\x01\x02') + 24);
    expect((await refusal(book)).message).toContain('unpacks to more than the limit');
  });

  it('stops unpacking a part that outgrows its declared size', async () => {
    const book = workbook({ Data: '<a/>'.repeat(1_000_000) });
    book.writeUInt32LE(1000, book.lastIndexOf('PK\x01\x02') + 24);
    expect((await refusal(book)).message).toContain('larger than the archive says');
  });

  it.each([
    ['a stray cell', '<row r="1000000"><c r="XFD1000000"><v>1</v></c></row>'],
    ['cannot follow', '<row r="2000000000"/>'],
    ['text in one place', ' '.repeat(3_000_000)],
  ])('refuses a sheet: %s', async (cause, xml) => {
    expect((await refusal(workbook({ Data: xml }))).message).toContain(cause);
  });

  it('takes a block of the most rows, and no more, shared wells included', async () => {
    const full = `drug1,drug2,d1,d2,effect\n${'A,B,1,1,0.5\n'.repeat(LIMITS.rowsInBlock)}`;
    expect((await read(full)).blocks[0].observations.d1).toHaveLength(LIMITS.rowsInBlock);
    expect(await refusal(`${full}A,B,1,1,0.5`)).toMatchObject({ code: 'too-many-rows', line: LIMITS.rowsInBlock + 2 });
    expect((await refusal(`${full}A,,1,,0.5`)).code).toBe('too-many-rows');
  });

  it('refuses one block too many', async () => {
    const text = `exp,d1,d2,effect\n${numbered(LIMITS.blocks + 1, (i) => `${i},1,1,1`)}`;
    expect(await refusal(text)).toMatchObject({ code: 'too-many-blocks', line: LIMITS.blocks + 2 });
  });

  it('refuses an endless row and an endless name', async () => {
    expect(await refusal(`d1,d2,effect\n1,1,1\n1,1,"${'1,1,1\n'.repeat(400_000)}`)).toMatchObject({
      code: 'row-too-long',
      line: 3,
    });
    expect((await refusal(`exp,d1,d2,effect\n${'x'.repeat(1001)},1,1,1`)).code).toBe('name-too-long');
  });
});

describe('rows beyond memory', () => {
  it('come back by group and in order, whatever the memory', () => {
    const check = (groups: number[], capacity: number) => {
      const store = new RowStore(2, capacity * 16);
      groups.forEach((group, i) => store.add(Float64Array.of(group, i)));
      store.seal();
      for (let group = 0; group <= 12; group++) {
        expect([...store.rows(group)]).toEqual(groups.flatMap((own, i) => (own === group ? [own, i] : [])));
      }
      store.close();
    };
    const groups = fc.array(fc.nat(11), { maxLength: 200, size: 'max' });
    fc.assert(fc.property(groups, fc.integer({ min: 1, max: 60 }), check), { seed: 1 });
  });

  it('make whole blocks of a scattered file, and never show in the temporary folder', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'tauscreen-test-'));
    vi.stubEnv('TMPDIR', folder);
    onTestFinished(() => {
      vi.unstubAllEnvs();
      rmSync(folder, { recursive: true });
    });
    const [blocks, wells] = [2000, 300];
    const rows = numbered(
      blocks * wells,
      (i) => `${i % blocks},${Math.floor(i / blocks)},1,${i},a note of some length`,
    );
    const campaign = await open(`exp,d1,d2,effect,note\n${rows}`);
    expect(readdirSync(folder)).toEqual([]);
    let exp = 0;
    for await (const { id, observations } of campaign.blocks()) {
      const expected = Array.from({ length: wells }, (_, well) => well * blocks + exp);
      expect([id, observations.effect.join()]).toEqual([`exp-${exp++}`, expected.join()]);
    }
    expect(exp).toBe(blocks);
    await campaign.close();
    await campaign.close();
  });
});
