import fc from 'fast-check';
import { expect, it } from 'vitest';
import { wellsByRule, wellsIn } from '../../../shared/input/plates/maps/by-rule.js';
import { layoutRuleSchema } from '../../../shared/input/plates/options.js';
import { positionAt } from '../../../shared/input/plates/positions.js';
import { parseWell } from '../../../shared/input/vocabulary/well-places.js';
import { type Brush, draftOf, lacking, painted, ruleOf } from '../../../web/app/editor/draft.js';
import { rangesOf } from '../../../web/app/editor/strokes.js';

const PLATE = { rows: 8, columns: 12 };
const ALPHA = { name: 'Alpha', unit: 'nM', rows: 'A-G', top: 100, fold: 2 };
const BETA = { name: 'Beta', unit: 'uM', columns: '1-10', top: 8, fold: 3 };

it('writes any wells as ranges that give just those wells', () => {
  const well = fc
    .tuple(fc.nat(3), fc.integer({ min: 43, max: 48 }))
    .map(([row, column]) => positionAt(row, column % 48));
  fc.assert(
    fc.property(fc.uniqueArray(well, { minLength: 1, size: 'medium' }), (wells) => {
      expect(wellsIn(rangesOf(wells), { rows: 32, columns: 48 }).sort()).toEqual(wells.toSorted());
    }),
    { seed: 1, numRuns: 50 },
  );
});

it('takes the direction of the doses from the drag, and gives a well one role', () => {
  const strokes: [Brush, string, string][] = [
    [0, 'B10', 'C1'],
    [1, 'G2', 'A2'],
    ['vehicle', 'H12', 'A11'],
    ['blank', 'A12', 'H12'],
    ['clear', 'H11', 'H11'],
  ];
  const draft = strokes.reduce(
    (regions, [brush, from, to]) => painted(regions, 0, brush, { from: parseWell(from), to: parseWell(to) }),
    draftOf({ drugs: [ALPHA, BETA] }, PLATE),
  );
  expect(ruleOf(draft)).toEqual({
    drugs: [
      { ...ALPHA, rows: undefined, columns: '10-1' },
      { ...BETA, columns: undefined, rows: 'G-A' },
    ],
    vehicle: 'A11-G11',
    blank: 'A12-H12',
  });
});

it('opens every form of rule, and writes it back with the same meaning', () => {
  const rule = [
    {
      wells: 'A1-H5',
      cellLine: 'HT29',
      drugs: [ALPHA, { name: 'Beta', columns: '1-3', doses: [9, 0.5, 0.1] }, { name: 'Gamma', dose: 2 }],
      vehicle: ['A11', 'B11'],
    },
    { wells: ['A6-H10'], drugs: [ALPHA, { name: 'Delta', columns: 6, dose: 4 }] },
    { blank: 'A12-H12' },
  ];
  const draft = draftOf(rule, PLATE);
  expect(lacking(draft, PLATE)).toBeNull();
  expect(wellsByRule(layoutRuleSchema.parse(ruleOf(draft)), PLATE)).toEqual(wellsByRule(rule, PLATE));
});

it.each([
  [{ doses: '0,5' }, null],
  [{ doses: '1,000' }, 'top dose'],
  [{ doses: '10 nM' }, 'top dose'],
  [{ fold: '0.5' }, 'dilution'],
  [{ fold: '' }, 'dilution'],
  [{ doses: '4, 2, 1' }, '3 doses for 7 rows'],
  [{ places: 'A-K' }, 'beyond the plate'],
  [{ name: ' ' }, 'Name drug 1'],
])('judges a drug with %j', (fields, advice) => {
  const [region] = draftOf({ drugs: [ALPHA, BETA] }, PLATE);
  const drugs = region.drugs.with(0, { ...region.drugs[0], ...fields });
  expect(lacking([{ ...region, drugs }], PLATE)).toEqual(advice && expect.stringContaining(advice));
});
