import { createContext } from 'preact';
import type { DesignOptions } from '../../shared/design/design.js';
import type { Design } from '../../shared/design/design-schema.js';
import type { PlanInput } from '../../shared/design/plan-schema.js';
import type { BlockReport } from '../../shared/report/block-schema.js';

/** What the page that made a run adds to a plan. A saved report has neither the kernel nor every block. */
export interface Designer {
  /** `designExperiment`, on another thread. */
  design?(plan: PlanInput, options: Required<DesignOptions>): Promise<Design>;
  loadBlock?(id: string): Promise<BlockReport>;
}

export const DesignerContext = createContext<Designer>({});
