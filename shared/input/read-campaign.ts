import { campaignOf } from './blocks/campaign.js';
import { openTable } from './tables/table.js';
import type { Campaign, ReadRequest, TableRequest } from './types.js';

export async function openTables({ source, monotherapy, options, formulaColumns }: ReadRequest): Promise<TableRequest> {
  const table = await openTable(source, options.columns, options.decimal);
  const second = monotherapy && (await openTable(monotherapy, options.columns, options.decimal));
  return { table, monotherapy: second, options, formulaColumns };
}

/**
 * Reads and checks a whole file, and splits it into blocks. Bad input throws an `InputError`;
 * what `Source.open()` throws passes through unchanged.
 */
export const readCampaign = async (request: ReadRequest): Promise<Campaign> => campaignOf(await openTables(request));
