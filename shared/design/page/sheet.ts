import { groupBy } from '../../group-by.js';
import { threeDigits } from '../../numerics/statistics.js';
import { counted } from '../../text.js';
import type { Design, Dispensing, PlannedPair, Protocol } from '../design-schema.js';
import { onLabel, pairHeading, pairTitle, powerSentence } from '../wording.js';
import { list, type Markup, scrolling, table, type Tag, tag } from './markup.js';
import { plateFigure } from './plate-figure.js';
import { powerFigure } from './power-figure.js';

type Heading = (text: string, depth?: number) => Tag;

const paragraph = (text: string, attributes = {}) => tag('p', attributes, text);
const sideBySide = (...parts: Tag[]) => tag('div', { class: 'abreast' }, ...parts);

function reasons(protocol: Protocol | Design, heading: Heading): Markup[] {
  const several = protocol.pairs.length > 1;
  return [
    heading('Doses and layout'),
    ...protocol.pairs.flatMap((pair, i) => [
      ...(several ? [heading(pairHeading(pair, i), 1)] : []),
      list(pair.reasons),
    ]),
    ...(several ? [heading('All plates', 1)] : []),
    list(protocol.reasons),
  ];
}

function dilutionTable(drug: PlannedPair['drugs'][number], { strength }: Protocol['pipetting']): Tag {
  const { name, unit, stock, solution, dilutions } = drug;
  const fold = stock === null ? null : threeDigits(stock / solution);
  const made = fold === null ? '' : fold === 1 ? ', the stock itself' : `, the stock diluted ${fold}-fold`;
  const inUnit = unit ? ` (${unit})` : '';
  return table(
    `${name}, from ${onLabel(solution, drug)} in solvent${made}`,
    ['Tube', `Well${inUnit}`, `Tube${inUnit}`, 'Take (µL)', 'Add (µL)'],
    dilutions.map(({ dose, take, add }, i) => [i + 1, dose, threeDigits(strength * dose), take, add]),
  );
}

function pipettingSteps({ pipetting: { volume, strength, solvent }, plan }: Protocol): string {
  const portion = threeDigits(volume / strength);
  const low =
    plan.lowControl === 'blank'
      ? 'Blank wells get medium in place of cells.'
      : 'Killed wells also get whatever kills all cells.';
  return `By hand: for tube 1, take the solution in solvent and add medium. For each later tube, take from the one before and add diluent. Seed cells in ${threeDigits(volume - 2 * portion)} µL, and add ${portion} µL of each drug's tube, or of diluent where a well lacks that drug. Diluent is medium with ${threeDigits((strength * solvent) / 2)}% solvent, so every well ends with ${solvent}%. ${low}`;
}

/** Each layout once, with the dilutions of the pairs whose last layout it is. */
function plates(protocol: Protocol, heading: Heading): Tag[] {
  const layouts = groupBy(protocol.plates, ({ wells }) => JSON.stringify(wells));
  return [...layouts.values()].map((alike) => {
    const names = alike.map(({ name }) => name);
    const title = [`Plate${alike.length > 1 ? 's' : ''} ${names.join(', ')}`, alike[0].cellLine, alike[0].condition]
      .filter(Boolean)
      .join(' · ');
    const pairs = protocol.pairs.filter((pair) => names.includes(pair.plates[pair.plates.length - 1]));
    return tag(
      'div',
      { class: 'leaf' },
      heading(title),
      ...plateFigure(alike[0], title, protocol),
      pairs.length > 0 && paragraph(pipettingSteps(protocol)),
      ...pairs.map((pair) =>
        tag(
          'div',
          { class: 'whole' },
          heading(`Dilutions of ${pairTitle({ drugs: pair.drugs })}, for ${pair.plates.join(', ')}`, 1),
          sideBySide(...pair.drugs.map((drug) => dilutionTable(drug, protocol.pipetting))),
        ),
      ),
    );
  });
}

function sourcePlate({ solvent, sources, transfers }: Dispensing, { pipetting }: Protocol, heading: Heading): Tag {
  const rows = sources.map(({ plate, well, drug, concentration, unit, dilution, fill }) => [
    `${plate} ${well}`,
    drug ?? 'Solvent',
    concentration === null ? '' : onLabel(concentration, { unit }),
    dilution === null ? '' : dilution === 1 ? 'Stock' : `1 in ${threeDigits(dilution)}`,
    fill,
  ]);
  const share = threeDigits(solvent / (10 * pipetting.volume));
  return tag(
    'div',
    { class: 'whole' },
    heading('With an acoustic dispenser'),
    paragraph(
      `In place of the tubes: transfers.csv is a pick list of ${counted(transfers.length, 'transfer')} for an Echo. Every well in use gets ${solvent} nL of solvent, which is ${share}% of ${pipetting.volume} µL. The format follows public documentation, but was not run on an instrument: try it in the instrument's simulator first.`,
    ),
    scrolling(
      'Source wells',
      table('Source wells, on 384-well plates', ['Well', 'Liquid', 'Concentration', 'In solvent', 'Fill (µL)'], rows),
    ),
  );
}

function analysis({ plates }: Protocol, heading: Heading): Markup[] {
  const several = plates.length > 1;
  return [
    heading('Afterwards'),
    tag('p', {}, tag('code', {}, `tauscreen run readings --map map.csv${several ? ' --plates list.csv' : ''}`)),
    paragraph(
      several
        ? 'Name each export after its plate, or write its barcode in the column "plate" of list.csv. For independent experiments, list each one\'s plates, with a column "experiment".'
        : 'For independent experiments, add a list of the plates with the columns "plate" and "experiment".',
    ),
  ];
}

/** All that is said of a design, below a heading of level `level - 1`. Without a power, what the bench needs. */
export function sheet(protocol: Protocol | Design, level: number): Tag {
  const heading: Heading = (text, depth = 0) => tag(`h${level + depth}`, { class: depth ? 'minor' : 'major' }, text);
  const design = 'power' in protocol ? protocol : null;
  return tag(
    'div',
    { class: 'design-sheet' },
    design && paragraph(powerSentence(design), { class: 'finding' }),
    ...protocol.notices.map(({ message }) => paragraph(message, { class: 'caution' })),
    design && sideBySide(...powerFigure(design)),
    ...reasons(protocol, heading),
    ...(design ? [heading('What the power assumes'), list(design.assumptions)] : []),
    ...analysis(protocol, heading),
    ...plates(protocol, heading),
    protocol.dispensing && sourcePlate(protocol.dispensing, protocol, heading),
  );
}
