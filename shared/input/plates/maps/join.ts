import { counted, formatCount } from '../../../text.js';
import { withoutExtension } from '../../formats/file-names.js';
import { fault, quote } from '../../messages.js';
import type { ReadRequest, Source } from '../../types.js';
import { isDrugFree, NOTES } from '../../well.js';
import type { PlateOptions } from '../options.js';
import {
  addKey,
  type Experiment,
  type Plate,
  type PlateWell,
  refuseTooManyWells,
  saysNothing,
  unreadWell,
  withSignal,
} from '../plate.js';
import { columnOf, formatHolding, lastPosition, rowOf, wellName } from '../positions.js';
import { copiedPlates } from '../quality/copied-plates.js';
import { courseOf, lastTimeNotices, refuseWithoutCourse } from '../courses/course.js';
import { refuseEmptyLines } from '../quality/empty-lines.js';
import { sortByNames } from '../quality/unlike-plates.js';
import { type Choice, matchingReads, namedByRead } from '../readings/choose-read.js';
import type { Read, Scan } from '../readings/reads.js';
import { whichRead } from './which-read.js';
import { readPlates } from '../readings/read-plates.js';
import { assignLayouts, type Assignment } from './assign-layouts.js';
import { RULE, wellsByRule } from './by-rule.js';
import { readPlateList, withList } from './plate-list.js';
import { type PlateLayout, type PlateMap, readMap } from './read-map.js';

/** With more of its wells off the plate than this, a map is for a larger one. */
const STRAY_SHARE = 0.25;

/** Stands for a rule, whose wells depend on the plate. */
const BY_RULE: PlateMap = {
  name: RULE,
  sha256: '',
  layouts: [{ name: '', aliases: [], wells: new Map() }],
  namedBy: 'layout',
  labels: [],
  renamed: new Map(),
  notices: [],
};

const UNKNOWN_DRUG = { name: '', dose: NaN, unit: '' };

/** A well of which nothing is known. */
const unmapped = (file: string, position: number) =>
  unreadWell({ drugs: [UNKNOWN_DRUG, UNKNOWN_DRUG], role: 'ignore', note: NOTES.unmapped, at: { file }, position });

function overlay([first, ...others]: PlateLayout[], plate: string): Map<number, PlateWell> {
  const wells = others.length > 0 ? new Map(first.wells) : first.wells;
  for (const layout of others) {
    for (const [position, contents] of layout.wells) {
      const earlier = wells.get(position);
      if (!earlier || saysNothing(earlier)) wells.set(position, contents);
      else if (!saysNothing(contents)) {
        const cause = `the well ${wellName(position)} of ${quote(plate)} is given twice: the layout ${quote(layout.name)} and an earlier one both fill it.`;
        throw fault('duplicate-well', contents.at, cause);
      }
    }
  }
  return wells;
}

function refuseMisfit(wells: Map<number, PlateWell>, { format, positions }: Scan, plate: string, file: string) {
  const filled = [...wells].flatMap(([position, contents]) => (saysNothing(contents) ? [] : [position]));
  const stray = filled.filter((position) => rowOf(position) >= format.rows || columnOf(position) >= format.columns);
  const size = `${format.rows * format.columns} wells`;
  if (stray.length > STRAY_SHARE * filled.length) {
    const cause = `the map does not fit the plate ${quote(plate)}, which has ${size}: ${formatCount(stray.length)} of the map's wells, such as ${wellName(stray[0])}, lie beyond it.`;
    throw fault('map-mismatch', { file, line: wells.get(stray[0])?.at.line }, cause);
  }
  if (!positions.some((position) => wells.has(position)))
    throw fault(
      'map-mismatch',
      { file },
      `the map does not fit the plate ${quote(plate)}: none of its wells was read.`,
    );
}

/** Each well's values in a course's scans, by position. */
function curvesOf(scans: Scan[]): Map<number, Float64Array> {
  const curves = new Map<number, Float64Array>();
  scans.forEach(({ positions, values }, place) =>
    positions.forEach((position, i) => {
      const curve = curves.get(position) ?? new Float64Array(scans.length).fill(NaN);
      curves.set(position, curve);
      curve[place] = values[i];
    }),
  );
  return curves;
}

function joinPlate(name: string, mapped: Map<number, PlateWell>, file: string, { read, scan: asked }: Choice): Plate {
  const counts = read.scans.map(({ positions }) => positions.length);
  const course = read.times && {
    ...courseOf(read.name, read.times.values, read.times.unit, counts),
    ...(asked !== undefined && { from: asked, to: asked }),
  };
  const scan = read.scans[course?.to ?? 0];
  const signals = new Map(Array.from(scan.positions, (position, i) => [position, scan.values[i]]));
  const curves = course && curvesOf(read.scans);
  const wells: PlateWell[] = [];
  for (const position of [...new Set([...mapped.keys(), ...signals.keys()])].sort((a, b) => a - b)) {
    const contents = mapped.get(position) ?? unmapped(file, position);
    const signal = signals.get(position) ?? NaN;
    if (Number.isNaN(signal) && (saysNothing(contents) || contents.role === 'ignore')) continue;
    const word = scan.words.get(position)?.slice(0, 20) ?? '';
    wells.push(
      Object.assign(
        withSignal(contents, signal),
        { plate: name, readAt: scan.at, word },
        curves && { curve: curves.get(position) },
      ),
    );
  }
  // A well that the map lists and leaves empty is the vehicle only where nothing else is.
  if (!wells.some((well) => well.role === 'vehicle' || (!well.role && !well.note && isDrugFree(well))))
    for (const well of wells) if (well.note === NOTES.emptyEntry) well.note = '';
  const measured = wells.flatMap(({ position, signal }) => (Number.isNaN(signal) ? [] : [position]));
  const format = formatHolding([lastPosition(scan.format), ...measured]);
  return { name, at: scan.at, format, wells, course };
}

/** The plate with the read that the options choose, and whether they ask for one scan of it. */
function chosenPlate({ plate, layouts, listed }: Assignment, map: PlateMap, options: Partial<PlateOptions>) {
  const name = listed?.name ?? plate.name;
  const wellsFor = ({ scans: [{ format, positions }] }: Read) =>
    map === BY_RULE && options.layout
      ? wellsByRule(options.layout, format, (position) => positions.includes(position))
      : overlay(layouts, name);
  const [choice, ...others] = matchingReads(plate, options);
  if (!choice || others.length > 0) {
    const mapped = wellsFor(plate.reads.reduce((most, read) => (read.format.rows > most.format.rows ? read : most)));
    throw whichRead(plate, options, (read) => joinPlate(name, mapped, map.name, { read }).wells);
  }
  const mapped = wellsFor(choice.read);
  refuseMisfit(mapped, choice.read.scans[choice.scan ?? 0], name, map.name);
  return { plate: joinPlate(name, mapped, map.name, choice), isAsked: choice.scan !== undefined };
}

/** Reads a reader's export and its map, or else the configuration's rule, and puts what is in each well beside its reading. */
export async function platesOfReadings(
  { source, files: exports, plates: files, options }: ReadRequest,
  mapFile?: Source,
): Promise<Experiment> {
  const list = files?.list && (await readPlateList(files.list));
  const map = mapFile ? await readMap(mapFile, options, list !== undefined) : BY_RULE;
  const except = [map.sha256, list?.sha256 ?? ''];
  const readings = await readPlates({ source, files: exports, decimal: options.decimal, except });
  const { plates: wanted, settings } = namedByRead(readings.plates, options.plates ?? {});
  const { assignments, notices } = assignLayouts(wanted, map, list);
  let wells = 0;
  const chosen = assignments.map((assignment) => {
    const own = chosenPlate(assignment, map, settings);
    refuseTooManyWells((wells += own.plate.wells.length), own.plate.at);
    return own;
  });
  const plates = chosen.map(({ plate }) => plate);
  if (!mapFile && settings.layout) for (const plate of plates) refuseEmptyLines(plate, settings.layout);
  refuseWithoutCourse(plates, settings.time, { file: source.name });
  const format = `${counted(readings.plates.length, 'plate')} in ${readings.format}`;
  const experiment: Experiment = {
    origin: {
      name: source.name,
      sha256: readings.sha256,
      format,
      map: mapFile ? { name: map.name, sha256: map.sha256 } : null,
      list: null,
    },
    plates,
    singles: [],
    mayHaveGroups: !list && map.namedBy !== 'plate' && !options.blockBy && !options.files,
    file: map.name,
    labels: map.labels,
    keys: [],
    renamed: map.renamed,
    notices: [
      ...readings.notices,
      ...map.notices,
      ...notices,
      ...lastTimeNotices(
        chosen.flatMap(({ plate, isAsked }) => (isAsked ? [] : plate)),
        settings.time,
      ),
    ],
  };
  if (experiment.mayHaveGroups) experiment.notices.push(...sortByNames(experiment));
  experiment.notices.push(...copiedPlates(experiment.plates));
  const listed = list ? withList(experiment, list) : experiment;
  if (options.files === 'repeats' && !listed.labels.includes('experiment'))
    addKey(listed, 'experiment', ({ at }) => withoutExtension(at.file));
  return listed;
}
