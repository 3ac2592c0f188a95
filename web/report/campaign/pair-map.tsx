import { useCallback, useMemo, useState } from 'preact/hooks';
import { groupBy } from '../../../shared/group-by.js';
import { mean } from '../../../shared/numerics/statistics.js';
import { meanExcess } from '../../../shared/screen/calls/discoveries.js';
import { counted } from '../../../shared/text.js';
import type { ResultRow } from '../../../shared/report/result-schema.js';
import { isDoubted } from '../controls/call-badge.js';
import { Choice } from '../controls/choice.js';
import { Figure } from '../controls/figure.js';
import { NO_VALUE } from '../drawing/colours.js';
import { withKeys, withRamp } from '../drawing/legend.js';
import { scoreRamp } from '../drawing/score-ramp.js';
import { drawTiles } from '../drawing/tiles.js';
import type { Look } from '../figures/look.js';
import { compareLevels } from '../lists.js';
import { formatScore } from '../numbers.js';
import type { Report } from '../report.js';
import { openBlock } from '../route.js';
import { CALL_MARK_KEYS, callMark } from './call-marks.js';
import { cellLinesOf, type Query } from './query.js';
import { excessLabel } from './reference.js';

const MAX_DRUGS = 120;
/** Narrower tiles have room for a sign, but not a number. */
const NUMBER_WIDTH = 34;

type Named = ResultRow & { drug1: string; drug2: string };
type OnPick = (filter: Partial<Query>) => void;

interface DrugGrid {
  rows: Named[];
  across: string[];
  down: string[];
  /** Whether drugs occur in both slots, so that a pair appears on both sides of the diagonal. */
  mirrored: boolean;
  label: string;
}

/** Null where a map says nothing: one drug against a library, too many drugs, or a campaign listed only in part. */
function gridOf(report: Report): DrugGrid | null {
  const { rows: all, totalRows } = report;
  const rows = all.filter((row): row is Named => row.drug1 !== null && row.drug2 !== null);
  const [first, second] = [new Set(rows.map(({ drug1 }) => drug1)), new Set(rows.map(({ drug2 }) => drug2))];
  if (all.length < totalRows || Math.min(first.size, second.size) < 2) return null;
  const mirrored = [...first].filter((drug) => second.has(drug)).length >= Math.min(first.size, second.size) / 2;
  const sides = mirrored ? [new Set([...first, ...second]), new Set([...first, ...second])] : [first, second];
  const [across, down] = sides.map((drugs) => [...drugs].sort(compareLevels)).sort((a, b) => b.length - a.length);
  return across.length > MAX_DRUGS ? null : { rows, across, down, mirrored, label: excessLabel(report).name };
}

function draw(
  { rows, across, down, mirrored, label }: DrugGrid,
  cellLine: string | null,
  onPick: OnPick,
  width: number,
  look: Look,
) {
  const chosen = rows.filter((row) => cellLine === null || row.cellLine === cellLine);
  const pairKey = (a: string, b: string) => JSON.stringify([a, b].sort());
  const byPair = groupBy(chosen, ({ drug1, drug2 }) => pairKey(drug1, drug2));
  const cells = across.flatMap((a, column) =>
    down.flatMap((b, i) => {
      const blocks = byPair.get(pairKey(a, b));
      if (!blocks) return [];
      const excesses = blocks.flatMap((block) => meanExcess(block) ?? []);
      return [
        {
          pair: [a, b] as const,
          blocks,
          column,
          row: down.length - 1 - i,
          excess: excesses.length > 0 ? mean(excesses) : null,
        },
      ];
    }),
  );

  const ramp = scoreRamp(
    `${label}, points (blue is synergy)`,
    cells.map(({ excess }) => excess),
    look.scoreRange,
  );
  const roomy = (width - 170) / across.length >= NUMBER_WIDTH;
  const tiles = cells.map(({ pair, blocks, excess, column, row }) => {
    const [synergy, antagonism] = (['synergy', 'antagonism'] as const).map(
      (call) => blocks.filter((block) => block.call === call).length,
    );
    const doubted = blocks.filter(isDoubted).length;
    const call = synergy > 0 ? 'synergy' : antagonism > 0 ? 'antagonism' : 'none';
    const mark = synergy > 0 && antagonism > 0 ? '±' : callMark(call, doubted === synergy + antagonism);
    return {
      column,
      row,
      fill: excess === null ? NO_VALUE : ramp.colourOf(excess),
      lines: [roomy ? `${formatScore(excess, 0)} ${mark}`.trim() : mark],
      title: `${pair.join(' + ')}\nMean excess ${formatScore(excess)} over ${counted(blocks.length, 'block')}\n${synergy} synergy, ${antagonism} antagonism${doubted > 0 ? `, ${doubted} in doubt` : ''}`,
    };
  });
  const svg = drawTiles({
    width,
    compact: true,
    x: { label: { name: mirrored ? 'Drug' : 'One drug' }, levels: across },
    y: { label: { name: mirrored ? 'Drug' : 'The other drug' }, levels: down.toReversed() },
    tiles,
    onPick(tile) {
      const { blocks, pair } = cells[tile];
      if (blocks.length === 1) openBlock(blocks[0].id);
      else onPick({ pair, cellLine });
    },
  });
  return withKeys(withRamp(svg, ramp), [...CALL_MARK_KEYS, { label: '± both' }]);
}

export function PairMap({ report, onPick }: { report: Report; onPick: OnPick }) {
  const grid = useMemo(() => gridOf(report), [report]);
  const cellLines = useMemo(() => cellLinesOf(grid?.rows ?? []).map((value) => ({ value, label: value })), [grid]);
  const [cellLine, setCellLine] = useState<string | null>(null);
  const drawMap = useCallback(
    (width: number, look: Look) => (grid ? draw(grid, cellLine, onPick, width, look) : ''),
    [grid, cellLine, onPick],
  );
  if (!grid) return null;
  return (
    <Figure
      name="pair-map"
      wide
      title={cellLine === null ? 'Drug by drug' : `Drug by drug in ${cellLine}`}
      controls={
        cellLines.length > 1 && (
          <Choice
            label="Map of"
            options={[{ value: null, label: 'All cell lines' }, ...cellLines]}
            value={cellLine}
            onChange={setCellLine}
          />
        )
      }
      hint="Click a tile for its blocks."
      follows={['scoreRange']}
      caption="Each pair’s mean excess over its blocks. Grey pairs were not tested, or have no excess."
      draw={drawMap}
    />
  );
}
