import {
  bootstrapSchema,
  fittedMarginalsSchema,
  fittedModelSchema,
  marginalsSchema,
  surfaceSchema,
} from './analysis/fit-schemas.js';
import { contrastRowSchema, panelRowSchema, repeatRowSchema, selectivityRowSchema } from './campaign/schema.js';
import { configSchema } from './config/schema.js';
import { designSchema } from './design/design-schema.js';
import { planSchema } from './design/plan-schema.js';
import { noticeSchema } from './notice-schema.js';
import { comparisonOptionsSchema, modelOptionsSchema } from './model/options.js';
import { comparisonSchema } from './model/results.js';
import { plateReportSchema } from './input/plates/schema.js';
import { blockReportSchema } from './report/block-schema.js';
import { resultRowSchema } from './report/result-schema.js';
import { summarySchema } from './report/summary-schema.js';

/** What a program gives, by the name of its type. */
export const OPTION_SCHEMAS = {
  ConfigInput: configSchema,
  MarginalsOptions: marginalsSchema,
  ModelOptions: modelOptionsSchema,
  SurfaceOptions: surfaceSchema,
  BootstrapOptions: bootstrapSchema,
  ComparisonOptions: comparisonOptionsSchema,
  PlanInput: planSchema,
};

/** What it gets back. */
export const RESULT_SCHEMAS = {
  MarginalsReport: fittedMarginalsSchema,
  ModelReport: fittedModelSchema,
  Comparison: comparisonSchema,
  BlockReport: blockReportSchema,
  PlateReport: plateReportSchema,
  ResultRow: resultRowSchema,
  Summary: summarySchema,
  RepeatRow: repeatRowSchema,
  PanelRow: panelRowSchema,
  ContrastRow: contrastRowSchema,
  SelectivityRow: selectivityRowSchema,
  Design: designSchema,
  Notice: noticeSchema,
};
