// `tauscreen/core`: the part of the API that needs no files, and so runs in a browser. It must keep working.

export { analyseBlock, analyseCampaign, type CampaignResult } from './analysis/campaign.js';
export { bootstrap, compareModels, fitMarginals, fitModel, tauSurface } from './analysis/fits.js';
export type { Row } from './analysis/row.js';
export { designExperiment, type DesignOptions } from './design/design.js';
export { designFiles } from './design/files.js';
export { planRepeat } from './design/from-run.js';
export { ERROR_CODES, type ErrorCode } from './error-codes.js';
export { InputError } from './errors.js';
export type * from './public-types.js';
