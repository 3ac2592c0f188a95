import type { CombinationIndex } from '../../../shared/screen/scores/combination-index.js';
import { MEASURE_NAMES, type MeasureName, MEASURES } from '../../../shared/screen/scores/table.js';
import type { PageBlock } from '../../../shared/report/page-data.js';
import { DRUGS, type Drug } from '../../../shared/model/curves.js';
import type { Ic50Shift } from '../../../shared/screen/scores/ic50-shifts.js';
import { TableCard, type Column } from '../controls/table.js';
import { ABSENT, formatFixed, formatNumber, formatTau } from '../numbers.js';
import { doseLabel, drugName, labelText, withDrugNames, withUnit } from '../wording.js';
import { FicLine } from './fic-line.js';
import { partnerOf } from './geometry/wells.js';
import type { Study } from './study.js';

const doseText = (block: PageBlock, drug: Drug, dose: number | null) =>
  dose === null ? ABSENT : withUnit(block, drug, formatNumber(dose));

const foldText = (fold: number | null) => (fold === null ? ABSENT : `${formatNumber(fold, 2)}×`);

const reasonColumn = <Row extends { reason: string | null }>(block: PageBlock): Column<Row> => ({
  heading: 'Note',
  cell: ({ reason }) => <small>{withDrugNames(block, reason ?? '')}</small>,
});

function MeasuresTable({ block }: { block: PageBlock }) {
  const columns: Column<MeasureName>[] = [
    {
      heading: 'Number',
      cell(name) {
        const { drug, label } = MEASURES[name];
        return drug ? `${drugName(block, drug)} ${label}` : label;
      },
    },
    {
      heading: 'Value',
      numeric: true,
      cell(name) {
        const [{ drug, unit }, value] = [MEASURES[name], block.overall[name]];
        if (value === null) return ABSENT;
        return unit === 'dose' && drug ? doseText(block, drug, value) : `${formatFixed(value, 1)}%`;
      },
    },
    {
      heading: 'Note',
      cell: (name) => <small>{withDrugNames(block, block.nullReasons[name] ?? MEASURES[name].meaning)}</small>,
    },
  ];
  return <TableCard wide label="Sensitivity" columns={columns} rows={MEASURE_NAMES} empty="" />;
}

function ShiftsTable({ study, drug }: { study: Study; drug: Drug }) {
  const { block } = study;
  const partner = partnerOf(drug);
  const alone = drug === 1 ? 'ic50Drug1' : 'ic50Drug2';
  const shifts = block.ic50Shifts?.filter((shift) => shift.drug === drug) ?? [];
  if (shifts.length === 0) return null;
  const first = { drug, partnerDose: 0, ic50: block.overall[alone], foldShift: null };
  const columns: Column<Ic50Shift>[] = [
    {
      heading: labelText(doseLabel(block, partner)),
      numeric: true,
      cell: ({ partnerDose }) => study.dose(partner, partnerDose),
    },
    {
      heading: 'IC50',
      numeric: true,
      cell: ({ ic50, below, above }) =>
        `${below ? '< ' : above ? '> ' : ''}${doseText(block, drug, ic50 ?? below ?? above ?? null)}`,
    },
    {
      heading: 'Fold shift',
      numeric: true,
      cell({ foldShift, below, above }) {
        const limit = below ?? above;
        return limit && first.ic50 ? `${below ? '>' : '<'} ${foldText(first.ic50 / limit)}` : foldText(foldShift);
      },
    },
    reasonColumn(block),
  ];
  return (
    <TableCard
      label={`IC50 shift of drug ${drug}`}
      title={`IC50 of ${drugName(block, drug)} at each dose of ${drugName(block, partner)}`}
      columns={columns}
      rows={[{ ...first, reason: block.nullReasons[alone] ?? null }, ...shifts]}
      empty=""
    >
      Above 1×, less is needed. An active partner lowers the IC50 without any synergy.
    </TableCard>
  );
}

function CombinationIndexTable({ block }: { block: PageBlock }) {
  const rows = block.combinationIndex ?? [];
  const onRays = rows.some(({ ratio }) => ratio !== null);
  const ray: Column<CombinationIndex> = {
    heading: 'Ray',
    hint: 'ratio of doses',
    numeric: true,
    cell: ({ ratio }) => formatNumber(ratio),
  };
  const columns: Column<CombinationIndex>[] = [
    { heading: 'Inhibition', numeric: true, cell: ({ inhibition }) => `${inhibition}%` },
    ...(onRays ? [ray] : []),
    { heading: 'Index', hint: '< 1 synergy', numeric: true, cell: ({ index }) => formatTau(index) },
    ...DRUGS.flatMap((drug): Column<CombinationIndex>[] => [
      {
        heading: drugName(block, drug),
        hint: 'dose',
        numeric: true,
        cell: (row) => doseText(block, drug, row[`d${drug}`]),
      },
      { heading: 'Dose reduction', numeric: true, cell: (row) => foldText(row[`doseReduction${drug}`]) },
    ]),
    reasonColumn(block),
  ];
  return (
    <TableCard wide label="Combination index" columns={columns} rows={rows} empty="">
      Chou’s index, {onRays ? 'along each ray' : 'where the two drugs have the most equal shares'}. It has no interval,
      and the call does not use it.
    </TableCard>
  );
}

/** A block of an older run has neither the numbers nor a reason for their absence. */
export const hasPotency = ({ fic, nullReasons }: PageBlock) => fic !== null || Object.keys(nullReasons).length > 0;

export function PotencyTables({ study }: { study: Study }) {
  const { block } = study;
  if (block.nullReasons.maxInhibition)
    return <p class="notice">{block.nullReasons.maxInhibition} So there is no IC50, CSS or combination index.</p>;
  return (
    <>
      <ShiftsTable study={study} drug={1} />
      <ShiftsTable study={study} drug={2} />
      <MeasuresTable block={block} />
      <CombinationIndexTable block={block} />
      {/* A run older than 1.2 does not say whether its data are antimicrobial. */}
      {!block.readout && typeof block.fic?.index === 'number' && (
        <div class="card wide">
          <h3>If these are antimicrobials</h3>
          <FicLine block={block} />
        </div>
      )}
    </>
  );
}
