import { useMemo } from 'preact/hooks';
import { PLATE_STATUSES } from '../../../shared/input/plates/kinds.js';
import type { PlateReport } from '../../../shared/input/plates/schema.js';
import type { ResultRow } from '../../../shared/report/result-schema.js';
import { meanExcess } from '../../../shared/screen/calls/discoveries.js';
import { counted, formatCount } from '../../../shared/text.js';
import { CallBadge, isDoubted } from '../controls/call-badge.js';
import { FigureSubject } from '../controls/figure.js';
import { Section } from '../controls/section.js';
import { type Column, TableCard } from '../controls/table.js';
import { formatFixed, formatNumber, formatScore, formatTau } from '../numbers.js';
import type { Report } from '../report.js';
import { blockLink } from '../route.js';
import { blockContext, blockTitle, FLAG_NAMES } from '../wording.js';
import { PLATES_LINK } from './links.js';
import { PlateCard } from './plate-card.js';
import { PlateCards } from './plate-cards.js';
import { PlateTable } from './plate-table.js';

const CONTROLS = { vehicle: 'Vehicle', killed: 'Killed', blank: 'Blank', day0: 'Day 0' } as const;
type Control = keyof typeof CONTROLS;

const BLOCK_COLUMNS: Column<ResultRow>[] = [
  { heading: 'Block', cell: (row) => <a href={blockLink(row.id)}>{blockTitle(row)}</a> },
  { heading: 'Context', cell: blockContext },
  { heading: 'Call', cell: (row) => <CallBadge call={row.call} doubted={isDoubted(row)} /> },
  { heading: 'Tau', cell: ({ tau }) => formatTau(tau), numeric: true },
  { heading: 'Excess', cell: (row) => formatScore(meanExcess(row)), numeric: true },
  {
    heading: 'Flags',
    cell: ({ flags }) => <small>{[...new Set(flags)].map((code) => FLAG_NAMES[code]).join(', ')}</small>,
  },
];

function describePlates({ summary, plates }: Report): string {
  if (!summary.plates) return 'This run was not made from plates.';
  const { count, byStatus } = summary.plates;
  const statuses = PLATE_STATUSES.map((status) => `${formatCount(byStatus[status])} ${status}`);
  const cut = plates.length < count ? ` This page lists the worst ${formatCount(plates.length)}.` : '';
  return `${counted(count, 'plate')}: ${statuses.join(', ')}.${cut}`;
}

function OnePlate({ report, plate }: { report: Report; plate: PlateReport }) {
  const blocks = useMemo(() => {
    const ids = new Set(plate.blocks);
    return report.rows.filter(({ id }) => ids.has(id));
  }, [report, plate]);
  const controls: Column<Control>[] = [
    { heading: 'Control', cell: (role) => CONTROLS[role] },
    { heading: 'Wells', cell: (role) => plate[`${role}Count`], numeric: true },
    { heading: 'Mean signal', cell: (role) => formatNumber(plate[`${role}Mean`], 4), numeric: true },
    { heading: 'CV', hint: '%', cell: (role) => formatFixed(plate[`${role}Cv`], 1), numeric: true },
  ];
  const present = (Object.keys(CONTROLS) as Control[]).filter((role) => plate[`${role}Count`] > 0);
  return (
    <div class="cards">
      <PlateCard plate={plate} wide />
      <TableCard label="Controls" wide columns={controls} rows={present} empty="This plate has no controls." />
      <TableCard
        label="Blocks on this plate"
        wide
        columns={BLOCK_COLUMNS}
        rows={blocks}
        empty="No block in this page uses this plate."
      />
    </div>
  );
}

/** Every plate, or the one that is named. */
export function PlatesView({ report, name }: { report: Report; name: string | null }) {
  const plate = report.plates.find((candidate) => candidate.plate === name);
  return (
    <FigureSubject.Provider value={report.summary.input.name}>
      <div class="title">
        <div>
          <h1 tabIndex={-1}>{plate ? `Plate ${plate.plate.replace(/^plate\s+/i, '')}` : 'Plates'}</h1>
          <p class="lead">{plate ? <a href={PLATES_LINK}>All the plates</a> : describePlates(report)}</p>
        </div>
      </div>
      {name !== null && !plate && <p class="notice">This page has no plate {name}.</p>}
      <h2 class="unseen">Heat maps and controls</h2>
      {plate ? (
        <OnePlate key={name} report={report} plate={plate} />
      ) : (
        <div class="cards">
          <PlateCards plates={report.plates} atOnce={16} />
          <PlateTable plates={report.plates} />
        </div>
      )}
    </FigureSubject.Provider>
  );
}

/** The campaign's section on its plates. */
export function CampaignPlates({ report }: { report: Report }) {
  if (report.plates.length === 0) return null;
  const lead = (
    <>
      {describePlates(report)} <a href={PLATES_LINK}>See their heat maps ›</a>
    </>
  );
  return (
    <Section id="plates-judged" title="Plates" lead={lead}>
      <PlateTable plates={report.plates} />
    </Section>
  );
}
