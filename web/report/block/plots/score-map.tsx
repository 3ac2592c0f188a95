import { useState } from 'preact/hooks';
import { scoreOf } from '../../../../shared/screen/calls/discoveries.js';
import { isInRegion } from '../../../../shared/screen/calls/region.js';
import { byScore, type ScoreName, SCORES } from '../../../../shared/screen/scores/table.js';
import { Choice, optionsOf } from '../../controls/choice.js';
import { Figure } from '../../controls/figure.js';
import { NO_VALUE } from '../../drawing/colours.js';
import type { Key } from '../../drawing/legend.js';
import { scoreRamp } from '../../drawing/score-ramp.js';
import { formatPercent, formatScore } from '../../numbers.js';
import { isCombination } from '../geometry/wells.js';
import type { Study } from '../study.js';
import { drawDoseMap, isWideMap, type DoseValue } from './dose-map.js';

/** The score that the call, the peak and the cells' intervals belong to. */
const testedScore = ({ block }: Study): ScoreName => scoreOf(block.overall.reference);

const excludesZero = (lower: number | null, upper: number | null) => (lower ?? 0) > 0 || (upper ?? 0) < 0;

/** @param range The score that takes the darkest shade; by default, one that suits this block. */
export function drawScoreMap(study: Study, width: number, range?: number, score = testedScore(study)) {
  const { block } = study;
  const cells = block.cells.filter(isCombination);
  const { label } = SCORES[score];
  if (cells.every((cell) => cell[score] === null)) return `This block has no ${label} score.`;
  const ramp = scoreRamp(
    `${label}, points (positive, blue, is synergy)`,
    cells.map((cell) => cell[score]),
    range,
  );
  const tested = score === testedScore(study);
  const peaks = (tested ? [block.peak, block.oppositePeak] : []).flatMap((peak) => (peak?.excess ? [peak] : []));
  const values = cells.map(({ d1, d2, [score]: value, excessLower, excessUpper }): DoseValue => ({
    d1,
    d2,
    fill: value === null ? NO_VALUE : ramp.colourOf(value),
    lines: [formatScore(value, 0)],
    badges: tested && excludesZero(excessLower, excessUpper) ? ['star'] : [],
    region: peaks.find((peak) => isInRegion(peak, d1, d2))?.excess.toString(),
    detail:
      `${label} ${formatScore(value)}` +
      (tested && excessLower !== null ? ` (${formatScore(excessLower)} to ${formatScore(excessUpper)})` : ''),
  }));
  const keys: Key[] = [];
  if (peaks.length > 0) {
    const means = peaks.map(({ excess }) => formatScore(excess, 0)).join(' and ');
    keys.push({ shape: 'frame', label: `Peak region: mean ${means}` });
  }
  if (values.some(({ badges }) => badges?.length))
    keys.push({ shape: 'star', label: `${formatPercent(block.level)} interval excludes 0` });
  return drawDoseMap(study, values, width, { ramp, keys });
}

export function ScoreMap({ study }: { study: Study }) {
  const scores = optionsOf(byScore((name) => (name === 'excess' ? 'Loewe' : SCORES[name].label)));
  const [score, setScore] = useState(
    () =>
      [testedScore(study), ...scores.map(({ value }) => value)].find((name) => study.block.overall[name] !== null) ??
      testedScore(study),
  );
  return (
    <Figure
      name="score-map"
      title={`Excess over ${scores.find(({ value }) => value === score)?.label}`}
      wide={isWideMap(study)}
      follows={['scoreRange']}
      controls={<Choice label="Score" options={scores} value={score} onChange={setScore} />}
      caption={`${SCORES[score].meaning} A point is one percent of inhibition.`}
      hint={score !== testedScore(study) && 'The call does not rest on this score.'}
      draw={(width, { scoreRange }) => drawScoreMap(study, width, scoreRange, score)}
    />
  );
}
