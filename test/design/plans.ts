import { planSchema } from '../../shared/design/plan-schema.js';
import { protocolOf } from '../../shared/design/protocol.js';

export const ALPHA = { name: 'Alpha', unit: 'nM', ec50: 12, slope: 1.1, plateau: 10 };
export const BETA = { name: 'Beta', unit: 'uM', ec50: 0.8 };
export const GAMMA = { name: 'Gamma', unit: 'uM', ec50: 3, slope: 2 };

/** The protocol of a plan, which is for Alpha and Beta unless it says otherwise. */
export const protocol = (plan: object = {}) =>
  protocolOf(planSchema.parse({ ...('pairs' in plan ? {} : { drugs: [ALPHA, BETA] }), ...plan }));
