import type { Priors } from '../../../shared/screen/small-blocks/priors.js';

/**
 * The parts of a run's configuration that its methods depend on. This is not `Config`: a stored run has only the keys
 * of the release that made it.
 */
export interface RunSettings {
  input: {
    plates?: {
      read?: string | number;
      time?: string | (string | number)[];
      average: string;
      correct: string;
      response: string;
      keepFailed: boolean;
    };
  };
  marginals: { fixed: Record<string, number>; sharedPlateau: boolean; bounds: unknown; inactive: string | number };
  models: 'auto' | (string | { name?: string; model?: string; formula?: string; stage: number })[];
  otherModels?: string[];
  scores?: { micThreshold: number };
  level: number;
  comparison: { criterion: string };
  bootstrap: { replicates: number; resample: 'all' | 'mono' | 'stratified'; seed: number; models: string | string[] };
  hits: {
    fdr: number;
    minExcess: number;
    reference?: 'loewe' | 'bliss' | 'hsa';
    priors?: Partial<Priors>;
    test?: 'surface' | 'tau';
    minPeakExcess?: number;
    potencyError?: number;
    doseError?: number;
    levelError?: number;
  };
}
