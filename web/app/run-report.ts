import { unpackElement } from '../report/packed.js';
import { readReport, type Report } from '../report/report.js';
import { APP_ELEMENTS } from './elements.js';

/** A run's report as this page shows it, from the data elements of its `report.html`. */
export function reportOf(elements: Map<string, string>): Report {
  const report = readReport((id) => elements.get(id) ?? '');
  return { ...report, notices: unpackElement(APP_ELEMENTS.notices) };
}
