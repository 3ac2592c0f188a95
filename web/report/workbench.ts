import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { ExclusionRule } from '../../shared/input/blocks/rules.js';
import type { DrugLabel } from '../../shared/input/schema.js';
import type { Suggestion } from '../../shared/notices.js';
import type { ResultRow } from '../../shared/report/result-schema.js';

/** A rule of `input.exclude`, as a block's page writes it. */
export type WellRule = ExclusionRule & { block: string };

/**
 * What the page that made a run can do, and a saved report cannot. Each change is one of configuration: its promise
 * settles once the report shows the new results, or rejects with a message for the user.
 */
export interface Workbench {
  /** Adds a rule to `input.exclude`. */
  exclude?(rule: WellRule): Promise<void>;
  /** Removes the rule at this place in `input.exclude`. */
  takeBack?(rule: number): Promise<void>;
  /** The block's row as it would be with none of its wells left out. */
  withEveryWell?(block: string): Promise<ResultRow>;
  /** Names the first and the second drug, their units and the cell line. Null keeps what the file says. */
  nameDrugs?(block: string, drugs: [DrugLabel, DrugLabel], cellLine: string | null): Promise<void>;
  /** Lays a notice's suggestion over the configuration, and asks for any file that it needs. */
  apply?(suggestion: Suggestion): Promise<void>;
}

export const WorkbenchContext = createContext<Workbench>({});

export const useWorkbench = () => useContext(WorkbenchContext);
