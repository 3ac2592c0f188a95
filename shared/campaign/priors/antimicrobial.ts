import type { Block } from '../../input/types.js';

const MICROBE_KEY = /strain|organism|isolate|species|pathogen|bacteri/i;
const MASS_UNIT = /^(?:[uµμ]g|mcg)\s*\/\s*ml$|^mg\s*\/\s*l$/i;
/** Stems of the names of antibacterials and antifungals. A few cancer drugs end in -mycin too, so both must match. */
const ANTIMICROBIAL_NAME =
  /^ce(?:f|ph)|^sulfa|^rifa|^polymyxin|^amphotericin|cillin|penem|oxacin|cycline|m[iy]cin|kacin|conazole|fungin|zolid|bactam|planin|colistin|prim$|phenicol|aztreonam|isoniazid/i;

/** Whether a block's labels are those of a test of antimicrobials, which is read by MICs. */
export function looksAntimicrobial({ keys, drugs, cellLine }: Block): boolean {
  return (
    Object.keys(keys).some((key) => MICROBE_KEY.test(key)) ||
    drugs.every(({ name }) => ANTIMICROBIAL_NAME.test(name ?? '')) ||
    (cellLine === null && drugs.every(({ unit }) => MASS_UNIT.test(unit ?? '')))
  );
}
