/** Why a well of `wells.csv` has no response. */
export const NOTES = {
  unmapped: 'no map entry',
  emptyEntry: 'empty map entry',
  undispensed: 'not dispensed',
  noReading: 'no reading',
  noDose: 'no dose',
  thirdDrug: 'too many drugs',
  failedPlate: 'failed plate',
  slowGrowth: 'too little growth for GR',
  removed: 'removed',
} as const;

export const PLACE_COLUMNS = ['plate', 'well', 'role'];
export const DRUG_COLUMNS = [1, 2, 3].map((side) => ({
  name: `drug${side}`,
  dose: `conc${side}`,
  unit: `conc_unit${side}`,
}));

const RESERVED = new Set([
  ...PLACE_COLUMNS,
  ...DRUG_COLUMNS.flatMap(Object.values),
  ...['cell_line', 'signal', 'corrected', 'viability', 'gr', 'note'],
]);

/** The name in `wells.csv` of one of the user's columns. */
export const labelColumn = (name: string) => (RESERVED.has(name.toLowerCase()) ? `${name} (given)` : name);

/** Whether a header, with commas between its names, is that of a `wells.csv`. */
export const isWellsHeader = (line: string) =>
  /^plate,well,role,.*conc1,conc_unit1,.*,signal,(?:corrected,)?(?:viability|gr),note$/.test(line);
