import { pMapIterable } from 'p-map';
import { readLineTable } from '../../campaign/line-table.js';
import { readCampaign } from '../../input/read-campaign.js';
import { contextBuilder } from '../../analysis/context.js';
import { type Batch, planBatches } from '../planning/batches.js';
import { checkModels } from '../../config/models.js';
import type { Inputs } from '../inputs.js';
import { keys } from '../storage/keys.js';
import type { RunMessage, Sizing } from '../messages.js';
import type { Plan } from '../planning/plan.js';
import { writePlateFiles } from '../storage/plate-files.js';
import type { Store } from '../storage/store.js';
import { indexes, writeLines } from '../storage/work-files.js';

export interface IngestMessage extends RunMessage, Inputs {
  sizing: Sizing;
  origin?: Plan['origin'];
}

const CONCURRENT_WRITES = 8;

export function openCampaign({ source, files, monotherapy, plates, lines, config }: Inputs) {
  return readCampaign({ source, files, monotherapy, plates, lines, options: config.input, ...checkModels(config) });
}

/** Reads and validates the input, and writes it as batches of blocks. Throws an `InputError` for bad input. */
export async function ingest(message: IngestMessage, store: Store): Promise<{ batches: number }> {
  const { run, config, sizing, origin } = message;
  const lines = message.lines && (await readLineTable(message.lines));
  const campaign = await openCampaign(message);
  try {
    const survey = contextBuilder(config);
    const totals = { blocks: 0, batches: 0, seconds: 0, namesDrugs: false };
    const write = async (planned: Batch, batch: number) => {
      await writeLines(
        store,
        keys.blocks({ run, batch }),
        planned.blocks.map((block) => JSON.stringify(block)),
      );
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
    const { description: input, notices, exclusions } = campaign;
    const plates = campaign.plates && (await writePlateFiles(store, run.out, campaign.plates));
    const context = survey.finish();
    await store.put(
      keys.plan(run),
      JSON.stringify({ context, sizing, input, notices, exclusions, lines, plates, origin, ...totals } satisfies Plan),
    );
    await store.put(keys.batches(run), JSON.stringify(indexes(totals.batches).map((batch) => ({ batch }))));
    return { batches: totals.batches };
  } finally {
    await campaign.close();
  }
}
