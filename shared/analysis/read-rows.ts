import { checkModels } from '../config/models.js';
import { resolveConfig } from '../config/resolve.js';
import { InputError } from '../errors.js';
import { campaignOfRecords } from '../input/read-campaign.js';
import type { Block } from '../input/types.js';
import type { ConfigInput, PlateReport } from '../public-types.js';
import { contextBuilder } from './context.js';
import type { CampaignFacts } from './summary.js';

/** A program's rows as blocks, with all that reading them has settled. */
export async function readRows(
  rows: readonly object[],
  given: ConfigInput,
): Promise<CampaignFacts & { blocks: Block[]; reports: PlateReport[] }> {
  const config = resolveConfig(given);
  if (config.input.monotherapy !== undefined) {
    throw new InputError('invalid-config', 'input.monotherapy names a file. Put the single-drug wells among the rows.');
  }
  if (config.input.lines !== undefined) {
    throw new InputError(
      'invalid-config',
      'input.lines names a file. Give its rows as the "lines" of a third argument.',
    );
  }
  if (config.input.plates?.map ?? config.input.plates?.layout ?? config.input.plates?.list) {
    const advice = 'Give each row its plate, contents and signal, or use analyseFile.';
    throw new InputError('invalid-config', `input.plates is about a reader's export. ${advice}`);
  }
  const campaign = await campaignOfRecords(rows, {
    options: config.input,
    ...checkModels(config),
  });
  try {
    const blocks: Block[] = [];
    for await (const block of campaign.blocks()) blocks.push(block);
    const { description: input, notices, exclusions } = campaign;
    const survey = contextBuilder(config);
    blocks.forEach(survey.add);
    const { summary: plates, reports = [] } = campaign.plates ?? {};
    return { blocks, input, notices, exclusions, plates, reports, context: survey.finish() };
  } finally {
    await campaign.close();
  }
}
