import type { Config } from '../config/schema.js';
import type { Block } from '../input/types.js';
import type { ModelReport } from '../model/results.js';
import type { BlockReport } from '../report/block-schema.js';
import type { BlockNotice } from '../report/tallies.js';
import type { Compared } from './state.js';

const OUTCOMES = { failed: 'failed', skipped: 'was not fitted', 'not-converged': 'did not converge' };

/** A block's row says these in its `tauScope` and `noCall`. */
const IN_THE_ROW = new Set(['tau-varies', 'only-beats-single-drug']);

function modelNotices(
  { name, status, reason }: Pick<ModelReport, 'name' | 'status' | 'reason'>,
  askedFor: boolean,
): BlockNotice[] {
  if (status === 'converged') return [];
  const message = `The model ${JSON.stringify(name)} ${OUTCOMES[status]}. ${reason}`;
  return [{ code: `model-${status}`, subject: name, message, always: askedFor || undefined }];
}

/** What a block's file says, and neither its row nor the reading of the input does. */
export function blockNotices(report: BlockReport, block: Block, compared: Compared, config: Config): BlockNotice[] {
  const own = report.notices.filter((each) => !block.notices.includes(each) && !IN_THE_ROW.has(each.code));
  // Where the block has no fitted curves, its reason already says why no model was fitted.
  const hasCurves = compared.base.status === 'ok';
  return [
    ...own.map((each): BlockNotice => {
      const place = compared.notices.indexOf(each);
      return place < 0 ? each : { ...each, subject: String(place), always: true };
    }),
    ...(hasCurves ? report.models : []).flatMap((model) => modelNotices(model, config.models !== 'auto')),
    ...(hasCurves ? Object.values(report.otherModels) : []).flatMap((model) => modelNotices(model, true)),
  ];
}
