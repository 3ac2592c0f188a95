import { counted } from '../../../shared/text.js';
import type { Report } from '../report.js';
import { blockSentences } from './methods/blocks.js';
import { dataSentences } from './methods/data.js';
import { pairSentences } from './methods/pairs.js';
import { citedIn } from './references.js';
import type { RunSettings } from './settings.js';

/** A paper's methods for this run, with the papers that they cite. */
export function methodsOf(report: Report): { sentences: string[]; paragraph: string; references: string[] } {
  const { version, counts, config } = report.summary;
  const settings = report.summaryShortened ? null : (config as RunSettings | null);
  const sentences = [
    `Drug combinations were analysed with tauscreen ${version}, in ${counted(counts.blocks, 'block')} (a block is one drug pair in one cell line, condition and experiment).`,
    ...dataSentences(report, settings),
    ...(settings
      ? [...blockSentences(report, settings), ...pairSentences(report, settings)]
      : ['The run’s settings are too long for this page; summary.json has them.']),
  ].flatMap((sentence) => sentence || []);
  const paragraph = sentences.join(' ');
  return { sentences, paragraph, references: citedIn(paragraph) };
}
