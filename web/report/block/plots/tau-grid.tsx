import { Figure } from '../../controls/figure.js';
import { calledTauColour, NO_VALUE, TAU_FOLD } from '../../drawing/colours.js';
import type { Key } from '../../drawing/legend.js';
import { formatInterval, formatPercent, formatTau } from '../../numbers.js';
import { CALL_NAMES } from '../../wording.js';
import { estimatesName, INTERVAL_NAMES, intervalOf, type Estimates } from '../estimates.js';
import type { Stratum } from '../geometry/strata.js';
import type { Study } from '../study.js';
import { drawDoseMap } from './dose-map.js';

interface Props {
  study: Study;
  estimates: Estimates;
  stratum: Stratum;
  name: string;
}

function draw({ study, estimates, stratum }: Props, width: number) {
  const rows = estimates.model.tau.filter((row) => !row.requested && stratum.hasTau(row));
  if (rows.length === 0) return 'This model has no tau to show.';

  const values = rows.map((row) => {
    const { lower, upper, call } = intervalOf(row, estimates.interval);
    const judged = call !== 'none' || (lower !== null && upper !== null);
    const interval = lower === null && upper === null ? 'no interval' : formatInterval(lower, upper);
    return {
      d1: row.d1,
      d2: row.d2,
      fill: row.estimate !== null && judged ? calledTauColour(row.estimate, call) : NO_VALUE,
      lines: [formatTau(row.estimate), interval],
      detail: `Tau ${formatTau(row.estimate)} (${interval}). ${row.reason ?? CALL_NAMES[call]}`,
    };
  });
  const keys: Key[] = [
    { shape: 'square', colour: calledTauColour(0.35, 'synergy'), label: 'Synergy: interval below 1' },
    { shape: 'square', colour: calledTauColour(1, 'none'), label: 'Interval includes 1' },
    { shape: 'square', colour: calledTauColour(3, 'antagonism'), label: 'Antagonism: interval above 1' },
  ];
  if (values.some(({ fill }) => fill === NO_VALUE))
    keys.push({ shape: 'square', colour: NO_VALUE, label: 'No interval: the estimate may be arbitrary' });
  return drawDoseMap(study, values, width, { keys });
}

export function TauGrid(props: Props) {
  const { study, estimates, name } = props;
  return (
    <Figure
      name={name}
      wide
      title={`Tau by dose pair (${estimatesName(estimates)})`}
      caption={`Estimates with ${formatPercent(study.block.level)} ${INTERVAL_NAMES[estimates.interval]} intervals. Darker is further from 1, up to ${TAU_FOLD}-fold. These intervals are pointwise and trust the model; the verdict does not rest on them.`}
      draw={(width) => draw(props, width)}
    />
  );
}
