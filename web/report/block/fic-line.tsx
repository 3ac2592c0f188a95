import { DRUGS } from '../../../shared/model/curves.js';
import type { PageBlock } from '../../../shared/report/page-data.js';
import { formatNumber } from '../numbers.js';
import { drugName, withDrugNames, withUnit } from '../wording.js';
import { FIC_LIMITS } from './plots/fic-map.js';

/** A checkerboard as a microbiologist reads it. */
export function FicLine({ block }: { block: PageBlock }) {
  const { fic } = block;
  if (!fic) return null;
  const mics = DRUGS.flatMap((drug) => {
    const mic = fic[`micDrug${drug}`];
    return mic === null ? [] : `${drugName(block, drug)} ${withUnit(block, drug, formatNumber(mic))}`;
  });
  const { index } = fic;
  const { synergy, antagonism } = FIC_LIMITS;
  const reading = (value: number) =>
    value <= synergy
      ? `synergy by the usual limit of ${synergy}`
      : value > antagonism
        ? `antagonism by the usual limit of ${antagonism}`
        : `no interaction by the usual limits of ${synergy} and ${antagonism}`;
  return (
    <p class="sentence fic">
      <strong>{index === null ? 'No FIC index.' : `FIC index ${formatNumber(index)}: ${reading(index)}.`}</strong>{' '}
      {mics.length > 0 && `MIC: ${mics.join(', ')}.`} {withDrugNames(block, fic.reason ?? '')}
    </p>
  );
}
