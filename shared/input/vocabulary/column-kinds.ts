import { measureOf } from './column-names.js';
import type { Column } from './header.js';

const words = (name: string) =>
  name
    .slice(0, 200)
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase();

const anyOf = (pattern: string) => {
  const search = new RegExp(`(?<![a-z])(?:${pattern})(?![a-z])`);
  return ({ name }: Column) => search.test(words(name));
};

/** Computed from the measurements or the doses, and so neither. */
export const isDerived = anyOf(
  'sd|se|sem|cv|std|stdev|stderr|dev|deviation|err|error|var|variance|ci|lower|upper|min|max|expected|exp|pred|predicted|' +
    'fit|fitted|residual|bliss|loewe|hsa|zip|synergy|score|excess|delta|diff|[ie]c\\d+|mic(?=.?[a-z0-9])|auc|css|p.?val(?:ue)?|fici?|ratio',
);

/** Says where a well is, or how it was made up. */
export const isBookkeeping = anyOf(
  'rows?|cols?|columns?|wells?|idx|index|id|no|nr|number|step|order|position|field|date|seed|unnamed|volume|vol|stock|dilution|dmso|' +
    'total|n|temp|temperature|background|blank',
);

/** A reading of other wells, copied onto each row. */
export const isReference = (column: Column) =>
  anyOf('control|ctrl|untreated|vehicle|tz|t0|time0|day0|baseline')(column) && !saysNormalised(column);

/** Its header says outright that it has been divided by a control. */
export const saysNormalised = (column: Column) =>
  anyOf(
    'norm|normali[sz]ed|rel|relative|poc|gr.?value|(?:of|to|vs|pct|percent).?(?:control|ctrl|dmso|vehicle|untreated)',
  )(column) || /%.?(control|ctrl)/i.test(column.name);

export const isNormalised = (column: Column) =>
  saysNormalised(column) || ['viability', 'inhibition'].includes(measureOf(column.name).measure ?? '');

export const isTotal = anyOf('total|n|trials|tested|exposed|sample.?size|subjects');
