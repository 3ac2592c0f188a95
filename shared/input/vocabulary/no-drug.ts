const LIQUID = 'dmso|vehicle|veh|solvent|untreated|pbs|water|h2o|no[ _-]?drug';
const SHARE = '\\d*[.,]?\\d+ ?%(?: ?v/v)?';

/** No drug, whatever amount is given: `DMSO`, `0.1% DMSO` or `vehicle (DMSO)`. */
export const SOLVENT = new RegExp(
  `^(?:${SHARE}[ _]?)?(?:${LIQUID})(?:[ _-]?\\(?(?:${SHARE}|(?:${SHARE} ?)?dmso)\\)?)?(?:[ _-]?(?:control|ctrl|only))?$`,
  'i',
);
/** No drug, if no dose is given. With a dose it may be a positive control. */
export const CONTROL = /^((neg|negative)[ _.-]?)?(control|ctrl)$|^(0|mock|empty)$/i;

export const meansNoDrug = (text: string) => SOLVENT.test(text) || CONTROL.test(text);
