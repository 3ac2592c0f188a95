import type { Reference } from '../../shared/screen/calls/schema.js';

const NOTES = { loewe: [], bliss: ['against Bliss'], hsa: ['against HSA'] };

/** Names any reference but the usual one. */
export const referenceNote = (reference: Reference | null): string[] => (reference ? NOTES[reference] : []);
