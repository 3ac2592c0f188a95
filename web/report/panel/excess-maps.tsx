import { useCallback } from 'preact/hooks';
import type { ExcessMap, Member } from '../../../shared/campaign/schema.js';
import { counted } from '../../../shared/text.js';
import { callMark } from '../campaign/call-marks.js';
import { excessName } from '../campaign/reference.js';
import { Figure } from '../controls/figure.js';
import { withRamp } from '../drawing/legend.js';
import { scoreRamp } from '../drawing/score-ramp.js';
import type { Look } from '../figures/look.js';
import { formatScore } from '../numbers.js';
import type { Report } from '../report.js';
import { referenceOf } from '../wording.js';
import { drawDoseMaps, MOST_LABELLED } from './dose-maps.js';
import { drugsOf, inDoubt, isPanel, memberLink, memberNoun, type Pair, rankedMembers } from './pairs.js';

interface Props {
  report: Report;
  pair: Pair;
}

/** Beyond this, the maps of a large panel are those of the lines at either end. */
const MOST_MAPS = 60;

/** All of a pair's maps share one colour scale, the mean's too. */
function draw(pair: Pair, maps: { title: string; map: ExcessMap; link?: () => string }[], width: number, look: Look) {
  const scores = [pair, ...pair.members].flatMap(({ map }) => map?.excess ?? []);
  const ramp = scoreRamp(`${excessName(pair.reference)}, points (blue is synergy)`, scores, look.scoreRange);
  const drawn = maps.map(({ map, ...rest }) => ({
    ...rest,
    ...map,
    tiles: map.excess.map((excess, i) => ({
      d1: map.d1[i],
      d2: map.d2[i],
      fill: ramp.colourOf(excess),
      text: formatScore(excess, 0),
      detail: `Excess ${formatScore(excess)}`,
    })),
  }));
  return withRamp(drawDoseMaps(drawn, drugsOf(pair), width), ramp);
}

export function MeanMap({ pair }: Pick<Props, 'pair'>) {
  const { map } = pair;
  const drawMap = useCallback(
    (width: number, look: Look) =>
      map
        ? draw(pair, [{ title: '', map }], width, look)
        : `The ${memberNoun(pair)}s share no doses, so there is no mean map.`,
    [pair, map],
  );
  return (
    <Figure
      name="mean-map"
      title="At which doses"
      follows={['scoreRange']}
      caption={`Inhibition beyond ${referenceOf(pair).name} at each pair of doses: the mean of the ${memberNoun(pair)}s.`}
      draw={drawMap}
    />
  );
}

function mappedMembers(pair: Pair): (Member & { map: ExcessMap })[] {
  return (isPanel(pair) ? rankedMembers(pair) : pair.members).filter((member): member is Member & { map: ExcessMap } =>
    Boolean(member.map?.excess.length),
  );
}

export function MemberMaps({ report, pair }: Props) {
  const drawMaps = useCallback(
    (width: number, look: Look) => {
      const members = mappedMembers(pair);
      if (members.length === 0) return 'This page has no maps of this pair.';
      const shown = members.toSpliced(MOST_MAPS / 2, Math.max(0, members.length - MOST_MAPS));
      const maps = shown.map((member) => ({
        title: `${callMark(member.call, inDoubt(member))} ${member.label}`.trim(),
        map: member.map,
        link: () => memberLink(report, pair, member),
      }));
      return draw(pair, maps, width, look);
    },
    [report, pair],
  );
  const [noun, members, [first, second]] = [memberNoun(pair), mappedMembers(pair), drugsOf(pair)];
  const caption = [
    `Inhibition beyond ${referenceOf(pair).name} in each ${noun}, on one colour scale.`,
    members.length > MOST_LABELLED && `The dose of ${first} rises to the right, and that of ${second} upwards.`,
    members.length > MOST_MAPS && `Shows the ${MOST_MAPS / 2} at either end of ${counted(members.length, noun)}.`,
    members.some(({ call }) => call !== 'none') &&
      'Before a name, ● is a call of synergy and ◆ of antagonism; hollow, it is in doubt.',
  ];
  return (
    <Figure
      name="member-maps"
      wide
      title={`Each ${noun}’s map`}
      follows={['scoreRange']}
      caption={caption.filter(Boolean).join(' ')}
      hint="Click a map to open it."
      draw={drawMaps}
    />
  );
}
