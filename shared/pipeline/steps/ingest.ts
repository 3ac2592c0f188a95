import { pMapIterable } from 'p-map';
import type { PlateSources, Source } from '../../input/types.js';
import { readCampaign } from '../../input/read-campaign.js';
import { contextBuilder } from '../../analysis/context.js';
import { type Batch, planBatches } from '../planning/batches.js';
import { checkModels } from '../../config/models.js';
import type { Config } from '../../config/schema.js';
import { keys } from '../storage/keys.js';
import type { RunMessage, Sizing } from '../messages.js';
import type { Plan } from '../planning/plan.js';
import { writePlateFiles } from '../storage/plate-files.js';
import type { Store } from '../storage/store.js';
import { indexes, writeLines } from '../storage/work-files.js';

export interface Inputs {
  source: Source;
  monotherapy?: Source;
  plates?: PlateSources;
  config: Config;
}

export interface IngestMessage extends RunMessage, Inputs {
  sizing: Sizing;
  origin?: Plan['origin'];
}

const CONCURRENT_WRITES = 8;

export function openCampaign({ source, monotherapy, plates, config }: Inputs) {
  return readCampaign({ source, monotherapy, plates, options: config.input, ...checkModels(config) });
}

/** Reads and validates the input, and writes it as batches of blocks. Throws an `InputError` for bad input. */
export async function ingest(message: IngestMessage, store: Store): Promise<{ batches: number }> {
  const { run, config, sizing, origin } = message;
  const campaign = await openCampaign(message);
  try {
    const survey = contextBuilder(config);
    const totals = { blocks: 0, batches: 0, seconds: 0, namesDrugs: false };
    const write = async (planned: Batch, batch: number) => {
      const lines = planned.blocks.map((block) => JSON.stringify(block));
      await writeLines(store, keys.blocks({ run, batch }), lines);
      return planned;
    };
    const batches = planBatches(campaign.blocks(), config, sizing);
    for await (const written of pMapIterable(batches, write, { concurrency: CONCURRENT_WRITES })) {
      written.blocks.forEach(survey.add);
      totals.blocks += written.blocks.length;
      totals.seconds += written.fitSeconds + written.bootstrapSeconds;
      totals.namesDrugs ||= written.blocks.some(({ drugs }) => drugs.every(({ name }) => name !== null));
      totals.batches++;
    }
    const { description: input, notices } = campaign;
    const plates = campaign.plates && (await writePlateFiles(store, run.out, campaign.plates));
    const context = survey.finish();
    await store.put(
      keys.plan(run),
      JSON.stringify({ context, sizing, input, notices, plates, origin, ...totals } satisfies Plan),
    );
    await store.put(keys.batches(run), JSON.stringify(indexes(totals.batches).map((batch) => ({ batch }))));
    return { batches: totals.batches };
  } finally {
    await campaign.close();
  }
}
