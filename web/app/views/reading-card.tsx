import { groupBy } from '../../../shared/group-by.js';
import type { Block } from '../../../shared/input/types.js';
import { distinctRising, mean } from '../../../shared/numerics/statistics.js';
import { counted } from '../../../shared/text.js';
import { Facts } from '../../report/controls/facts.js';
import { doseFormat, formatNumber } from '../../report/numbers.js';
import { asSentence, doseLabel, EFFECT_LABELS, labelText } from '../../report/wording.js';
import type { Finding, Reading } from '../finding.js';
import { countFiles } from '../several-files.js';
import { keyName } from '../../report/suggestions.js';

/** The most doses of a drug that the small grid shows. */
const DOSES_SHOWN = 13;

export function readingSentence(finding: Finding): string {
  if (!finding.reading) return '';
  const { input, blocks } = finding.reading;
  const files = countFiles(finding) > 1 ? `, from ${counted(countFiles(finding), 'file')}` : '';
  const skipped = input.rowsSkipped > 0 ? `, with ${counted(input.rowsSkipped, 'row')} skipped` : '';
  return `Read as ${counted(blocks, 'block')} of ${EFFECT_LABELS[input.scale].toLowerCase()}${files}${skipped}.`;
}

function factsOf({ input, blocks, fromMap }: Reading): [string, string][] {
  const { monotherapy } = input;
  const skipped = input.skipped.map(
    ({ reason, rows, firstLine }) =>
      `${counted(rows, 'row')} skipped: ${reason}${firstLine === null ? '' : ` (first on line ${firstLine})`}`,
  );
  const columns = Object.entries(input.columns).map(
    ([role, names]) => `${keyName(role)}: ${[names].flat().join(', ')}`,
  );
  const split = input.blockBy.length > 0 ? `, by ${input.blockBy.join(', ')}` : '';
  return [
    ['Format', input.format],
    ['Rows', [`${counted(input.rowsRead, 'row')} read`, ...skipped].join('\n')],
    ['Single drugs', monotherapy ? `${counted(monotherapy.rowsRead, 'row')} more, from ${monotherapy.name}` : ''],
    ['Found', fromMap ? '' : columns.join('\n')],
    ['Scale', `${EFFECT_LABELS[input.scale]}. ${asSentence(input.scaleReason)}`],
    ['Blocks', `${counted(blocks, 'block')}${split}. A block is one drug pair in one cell line or condition.`],
  ];
}

/** A block's mean effects by dose, in which a wrong choice of columns is plain to see. */
function DoseGrid({ block }: { block: Block }) {
  const { d1, d2, effect } = block.observations;
  const wells = groupBy([...effect.keys()], (well) => `${d1[well]} ${d2[well]}`);
  const [all1, all2] = [d1, d2].map(distinctRising);
  const [down, across] = [all1, all2].map((doses) => doses.slice(0, DOSES_SHOWN));
  const [format1, format2] = [down, across].map(doseFormat);
  const meanAt = (dose1: number, dose2: number) => {
    const here = wells.get(`${dose1} ${dose2}`);
    return here && formatNumber(mean(here.map((well) => effect[well])));
  };
  return (
    <figure class="dose-grid">
      <div class="scrolls" role="region" aria-label="The first block" tabIndex={0}>
        <table class="sheet">
          <thead>
            <tr>
              <th rowSpan={2} scope="col">
                {labelText(doseLabel(block, 1))}
              </th>
              <th colSpan={across.length} scope="colgroup">
                {labelText(doseLabel(block, 2))}
              </th>
            </tr>
            <tr>
              {across.map((dose) => (
                <th scope="col">{format2(dose)}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {down.map((dose1) => (
              <tr>
                <th scope="row">{format1(dose1)}</th>
                {across.map((dose2) => (
                  <td>{meanAt(dose1, dose2)}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <figcaption>
        The first block{block.cellLine !== null && `, in ${block.cellLine}`}: the mean effect at each dose pair, from{' '}
        {counted(effect.length, 'well')}.
        {Math.max(all1.length, all2.length) > DOSES_SHOWN &&
          ` It has ${all1.length} × ${all2.length} doses; these are the lowest.`}
      </figcaption>
    </figure>
  );
}

export function ReadingCard({ reading }: { reading: Reading }) {
  return (
    <section class="card reading" aria-labelledby="reading">
      <h2 id="reading">How it is read</h2>
      <Facts facts={factsOf(reading)} />
      <DoseGrid block={reading.firstBlock} />
    </section>
  );
}
