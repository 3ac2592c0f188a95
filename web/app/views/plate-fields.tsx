import type { ConfigInput } from '../../../shared/public-types.js';
import { Choice, optionsOf } from '../../report/controls/choice.js';
import type { Finding } from '../finding.js';
import { hasContents } from '../job.js';
import { type Fields, Tick } from './fields.js';

type PlateSettings = NonNullable<NonNullable<ConfigInput['input']>['plates']>;

const OF_A_TIME_COURSE = { last: 'The last time', area: 'The area under the curve', rate: 'The growth rate' };

function TimeFields({
  time = 'last',
  onChange,
}: {
  time: PlateSettings['time'];
  onChange: (time: PlateSettings['time']) => void;
}) {
  const listed = Array.isArray(time) ? time : [];
  function list(text: string) {
    const times = text.split(/[;,]/).flatMap((each) => each.trim() || []);
    onChange(times.length > 0 ? times : 'last');
  }
  return (
    <>
      <Choice<PlateSettings['time']>
        label="Of each time course, take"
        options={[
          ...optionsOf(OF_A_TIME_COURSE),
          ...(listed.length > 0 ? [{ value: time, label: 'The times listed' }] : []),
        ]}
        value={time}
        onChange={onChange}
      />
      <label class="field">
        <span>Or these times, a block each</span>
        <input
          key={listed.join()}
          type="text"
          placeholder="e.g. 24 h, 48 h"
          defaultValue={listed.join(', ')}
          onChange={(event) => list(event.currentTarget.value)}
        />
      </label>
    </>
  );
}

/** How raw plates are normalised. */
export function PlateFields({ settings, onChange, finding: { reads, job, reading } }: Fields & { finding: Finding }) {
  const { read, time, average, response, correct, keepFailed } = settings.input?.plates ?? {};
  // A table without a map is normalised only while it has some setting of plates.
  const change = (plates: PlateSettings) =>
    onChange({ input: { plates: hasContents(job) ? plates : { average: average ?? 'trimmed', ...plates } } });
  const names = read === undefined || reads.includes(String(read)) ? reads : [...reads, read];
  return (
    <>
      <div class="fields wide">
        {names.length > 0 && (
          <Choice
            label="Read"
            options={[
              { value: undefined, label: 'Choose a read' },
              ...names.map((name) => ({ value: name, label: String(name) })),
            ]}
            value={read}
            onChange={(read) => change({ read })}
          />
        )}
        {(time !== undefined || reading?.notices.some(({ code }) => code === 'time-chosen')) && (
          <TimeFields time={time} onChange={(time) => change({ time })} />
        )}
        <Choice
          label="Normalise each plate to"
          options={[
            { value: undefined, label: 'Viability, in % of its vehicle wells' },
            { value: 'gr' as const, label: 'Growth rate (GR), which needs day 0' },
          ]}
          value={response === 'gr' ? response : undefined}
          onChange={(response) => change({ response })}
        />
      </div>
      <div class="ticks">
        <Tick ticked={correct === 'spatial'} onChange={(on) => change({ correct: on ? 'spatial' : undefined })}>
          Correct edge effects and gradients, from the drug-free wells
        </Tick>
        <Tick ticked={keepFailed === true} onChange={(on) => change({ keepFailed: on || undefined })}>
          Keep plates that fail their quality check
        </Tick>
      </div>
    </>
  );
}
