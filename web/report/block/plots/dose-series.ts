import type { Drug } from '../../../../shared/model/curves.js';
import { doseOf, partnerOf, type Doses } from '../geometry/wells.js';
import type { Study } from '../study.js';

/** The wells along which one drug's dose rises, in the presence of the other. */
export interface DoseSeries {
  title: string;
  holds: (doses: Doses) => boolean;
}

/** One for each ray or, in a grid, for each dose of the partner. */
export function doseSeries(study: Study, along: Drug): DoseSeries[] {
  const { rays, rayOf, doses1, doses2 } = study.design;
  if (rays.length > 0) {
    return rays.map((ray) => ({
      title: rays.length > 1 ? `Ray ${ray.name}` : 'Together',
      holds: (doses) => rayOf(doses) === ray,
    }));
  }
  const partner = partnerOf(along);
  return (partner === 1 ? doses1 : doses2).map((dose) => ({
    title: `+ ${study.namedDose(partner, dose)}`,
    holds: (doses) => doseOf(doses, partner) === dose,
  }));
}
