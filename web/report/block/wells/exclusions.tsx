import { useEffect, useState } from 'preact/hooks';
import { DRUGS } from '../../../../shared/model/curves.js';
import type { PageBlock } from '../../../../shared/report/page-data.js';
import type { ResultRow } from '../../../../shared/report/result-schema.js';
import { counted } from '../../../../shared/text.js';
import { ActionButton } from '../../controls/action-button.js';
import { CallBadge, isDoubted } from '../../controls/call-badge.js';
import { TableCard, type Column } from '../../controls/table.js';
import { ABSENT } from '../../numbers.js';
import { doseLabel, labelText } from '../../wording.js';
import { useWorkbench } from '../../workbench.js';
import { doseOf } from '../geometry/wells.js';
import type { Study } from '../study.js';
import { describePlace, excludedWells, type ListedWell } from './listing.js';

/** How many wells the verdict lacks and, where the page can fit them, what it would be with them. */
export function ExclusionsLine({ block, headlineOf }: { block: PageBlock; headlineOf: (row: ResultRow) => string }) {
  const { withEveryWell } = useWorkbench();
  const [found, setFound] = useState<{ block: PageBlock; row: ResultRow | null } | null>(null);
  useEffect(() => {
    let current = true;
    withEveryWell?.(block.id)
      .catch(() => null)
      .then((row) => current && setFound({ block, row }));
    return () => void (current = false);
  }, [block]);
  const row = found?.block === block ? found.row : undefined;
  const reasons = [...new Set(block.excluded.map(({ reason }) => reason))];
  return (
    <>
      {counted(block.excluded.length, 'well')} ({reasons.join('; ')}).{' '}
      <span role="status">
        {row === null && 'The result with every well could not be found.'}
        {row && (
          <>
            With every well: <CallBadge call={row.call} doubted={isDoubted(row)} /> {headlineOf(row)}
          </>
        )}
      </span>
    </>
  );
}

/** After a change of wells, the control that made it is gone, and the new verdict is what to read next. */
export const showVerdict = () => requestAnimationFrame(() => document.querySelector('h1')?.focus());

/** A rule may cover several wells, and in several blocks; all of them come back. */
export function PutBack({ block, rule, then }: { block: PageBlock; rule: number; then?: () => void }) {
  const { takeBack } = useWorkbench();
  if (!takeBack) return null;
  const { length } = block.excluded.filter((well) => well.rule === rule);
  return (
    <span class="screen-only">
      <ActionButton action={() => takeBack(rule).then(then).then(showVerdict)}>
        Put back{length > 1 && ` all ${length}`}
      </ActionButton>
    </span>
  );
}

export function ExclusionsTable({ study }: { study: Study }) {
  const { block } = study;
  if (block.excluded.length === 0) return null;
  const columns: Column<ListedWell>[] = [
    ...DRUGS.map((drug) => ({
      heading: labelText(doseLabel(block, drug)),
      numeric: true,
      cell: (well: ListedWell) => study.dose(drug, doseOf(well, drug)),
    })),
    { heading: 'Replicate', numeric: true, cell: ({ replicate }) => replicate },
    { heading: study.effect.name, numeric: true, cell: ({ effect }) => study.response(effect) },
    { heading: 'From', cell: ({ place }) => describePlace(place) || ABSENT },
    {
      heading: 'Reason',
      cell: ({ exclusion }) =>
        exclusion && (
          <>
            {exclusion.reason} <PutBack block={block} rule={exclusion.rule} />
          </>
        ),
    },
  ];
  return <TableCard wide label="Wells left out" columns={columns} rows={excludedWells(block)} empty="" />;
}
