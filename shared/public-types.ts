// The build replaces this file's declarations with plain types, whose fields carry the schemas' descriptions.

import type { z } from 'zod';
import type { OPTION_SCHEMAS, RESULT_SCHEMAS } from './public-schemas.js';

type Options<Name extends keyof typeof OPTION_SCHEMAS> = z.input<(typeof OPTION_SCHEMAS)[Name]>;
type Result<Name extends keyof typeof RESULT_SCHEMAS> = z.output<(typeof RESULT_SCHEMAS)[Name]>;

export type ConfigInput = Options<'ConfigInput'>;
export type MarginalsOptions = Options<'MarginalsOptions'>;
export type ModelOptions = Options<'ModelOptions'>;
export type SurfaceOptions = Options<'SurfaceOptions'>;
export type BootstrapOptions = Options<'BootstrapOptions'>;
export type ComparisonOptions = Options<'ComparisonOptions'>;
export type PlanInput = Options<'PlanInput'>;

export type MarginalsReport = Result<'MarginalsReport'>;
export type ModelReport = Result<'ModelReport'>;
export type Comparison = Result<'Comparison'>;
export type BlockReport = Result<'BlockReport'>;
export type PlateReport = Result<'PlateReport'>;
export type ResultRow = Result<'ResultRow'>;
export type Summary = Result<'Summary'>;
export type RepeatRow = Result<'RepeatRow'>;
export type PanelRow = Result<'PanelRow'>;
export type ContrastRow = Result<'ContrastRow'>;
export type SelectivityRow = Result<'SelectivityRow'>;
export type Design = Result<'Design'>;
export type Notice = Result<'Notice'>;
