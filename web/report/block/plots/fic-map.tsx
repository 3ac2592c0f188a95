import { DRUGS } from '../../../../shared/model/curves.js';
import { Figure } from '../../controls/figure.js';
import { synergyColour } from '../../drawing/colours.js';
import type { Key } from '../../drawing/legend.js';
import { formatFixed, formatNumber } from '../../numbers.js';
import { alone, doseKey, doseOf, isCombination, type Doses } from '../geometry/wells.js';
import type { Study } from '../study.js';
import { drawDoseMap, isWideMap, type DoseValue } from './dose-map.js';

/** By convention, an FIC index of at most 0.5 is synergy, and one above 4 antagonism. */
export const FIC_LIMITS = { synergy: 0.5, antagonism: 4 };

const FILLS = { growth: 'rgb(222, 208, 176)', clear: synergyColour(0), synergy: synergyColour(0.4) };

function draw(study: Study, width: number) {
  const { cells, fic } = study.block;
  if (!fic || cells.every(({ grows }) => grows === null)) return 'This block does not say where growth stops.';
  const mics: Doses = { d1: fic.micDrug1 ?? NaN, d2: fic.micDrug2 ?? NaN };
  const isMic = (cell: Doses) =>
    DRUGS.some((drug) => doseOf(cell, drug) > 0 && doseKey(cell) === doseKey(alone(mics, drug)));
  const values = cells.map((cell): DoseValue => {
    const clear = cell.grows === false;
    const own = isCombination(cell) ? cell.fic : null;
    return {
      d1: cell.d1,
      d2: cell.d2,
      fill: FILLS[!clear ? 'growth' : own !== null && own <= FIC_LIMITS.synergy ? 'synergy' : 'clear'],
      lines: [own !== null ? formatFixed(own, own < 9.95 ? 2 : 0) : isMic(cell) ? 'MIC' : ''],
      region: clear ? 'no growth' : undefined,
      badges: cell.d1 === fic.d1 && cell.d2 === fic.d2 ? ['star'] : [],
      detail: `${clear ? 'No growth' : 'Growth'}, ${study.response(cell.mean)}${own === null ? '' : `; FIC ${formatNumber(own)}`}`,
    };
  });
  const keys: Key[] = [
    { shape: 'square', colour: FILLS.growth, label: 'Growth' },
    { shape: 'frame', label: 'No growth' },
    { shape: 'square', colour: FILLS.synergy, label: `No growth, FIC ≤ ${FIC_LIMITS.synergy}` },
    ...(fic.index === null ? [] : [{ shape: 'star', label: `FIC index: ${formatNumber(fic.index)}` } as const]),
  ];
  return drawDoseMap(study, values, width, { keys });
}

export function FicMap({ study }: { study: Study }) {
  const { threshold, background } = study.block.fic ?? {};
  const counted = background ? `, after a background of ${formatFixed(background, 0)}%` : '';
  return (
    <Figure
      name="fic-map"
      title="Growth and FIC"
      wide={isWideMap(study)}
      caption={`No growth is at least ${threshold}% inhibition${counted}. A well’s fractional inhibitory concentration (FIC) adds up each dose as a share of that drug’s minimum inhibitory concentration (MIC).`}
      draw={(width) => draw(study, width)}
    />
  );
}
