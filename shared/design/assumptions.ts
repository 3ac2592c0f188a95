import { counted } from '../text.js';
import type { Design, Protocol } from './design-schema.js';
import { pairsOf } from './pairs.js';
import { amount, pairTitle, percent } from './wording.js';

function ec50Assumption({ pairs }: Protocol, cases: Design['powerIfEc50Off']): string {
  if (cases.every(({ power }) => power === cases[0].power))
    return `The EC50s are right. If one is threefold off, either way, the power is about ${percent(cases[0].power)}.`;
  const outcomes = ([1, 2] as const).map((drug) => {
    const name = pairs.length > 1 ? `each ${drug === 1 ? 'first' : 'second'} drug` : pairs[0].drugs[drug - 1].name;
    const [lower, higher] = cases.filter((own) => own.drug === drug).map(({ power }) => percent(power));
    return `for ${name}, about ${lower} if it is lower and ${higher} if higher`;
  });
  return `The EC50s are right. If one is threefold off, the power is: ${outcomes.join('; ')}.`;
}

/** What the power takes for granted, in words. */
export function assumptionsOf(protocol: Protocol, cases: Design['powerIfEc50Off'], simulations: number): string[] {
  const { plan } = protocol;
  const { potencyError, doseError, levelError, fdr, minExcess, minPeakExcess, reference } = plan.hits;
  const pairs = pairsOf(plan);
  const curves = pairs.map((pair) => {
    const drugs = pair.drugs.map((drug) =>
      drug.plateau === 100
        ? `${drug.name} does nothing alone`
        : `${drug.name} has an EC50 of ${amount(drug.ec50, drug)}, a slope of ${drug.slope} and a plateau of ${drug.plateau}%`,
    );
    return `${pairs.length > 1 ? `${pairTitle(pair)}: ` : ''}${drugs.join('; ')}. Every well's noise is ${pair.noise} points.`;
  });
  return [
    ...curves,
    `Tau is the same at all doses${pairs.length > 1 ? ', and in all pairs' : ''}. An interaction at only a few doses is harder to find.`,
    ec50Assumption(protocol, cases),
    `Plates have errors that replicates do not show, with these standard deviations: ${percent(potencyError)} in a drug's potency in combination, ${percent(doseError)} in each dilution step, and ${levelError}% in the combinations' signal. Each plate is normalised to its own noisy controls. There is no edge effect, and no bad well.`,
    `A call needs q at most ${fdr}, and a mean excess of ${minExcess} points or a peak of ${minPeakExcess}.${reference === 'loewe' ? '' : ` It is against ${reference === 'bliss' ? 'Bliss' : 'HSA'}, and tau is the share of that reference's doses which the pair needs.`}`,
    'The verdict from several experiments allows for what differs between them, so two may find less than one.',
    `The power is from ${counted(simulations, 'simulated experiment')}, each analysed as a run would be.${plan.simulations ? '' : ' Its standard error is at most 3 points; that of the other powers is up to 8.'}`,
  ];
}
