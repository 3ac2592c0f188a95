import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { Choice, optionsOf } from '../controls/choice.js';
import { CopyButton } from '../controls/copy-button.js';
import { Dialog } from '../controls/dialog.js';
import { Field, Tick } from '../controls/field.js';
import { SaveButton } from '../controls/save-button.js';
import { formatNumber } from '../numbers.js';
import { asSentence } from '../wording.js';
import { captionOf, COLUMN_WIDTHS, compose } from './compose.js';
import { DPI, fileName, pngFile, svgFile } from './files.js';
import { type CaptionedDrawing, ERROR_BARS, type Look } from './look.js';

interface Props {
  /** One figure, or those that may be panels of a combined one. */
  drawings: readonly CaptionedDrawing[];
  subject: string;
  /** What the figure shows, as sentences for its caption. */
  finding?: string;
  onClose: () => void;
}

const WIDTHS = Object.entries(COLUMN_WIDTHS).map(([name, value]) => ({
  value: value as number,
  label: `${name === 'one' ? 'One column' : 'Two columns'}, ${value} mm`,
}));
const USUAL_PANELS = 4;
/** Journals ask for type of at least this many points. */
const LEAST_POINTS = 6;

/** The figures of one paper should match, so these outlast the dialog. The ranges are as typed. */
let lastChoices = { titled: true, errorBars: 'sd' as Look['errorBars'], score: '', low: '', high: '' };

function lookOf({ errorBars, score, low, high }: typeof lastChoices): Look {
  const [range, from, to] = [score, low, high].map((text) => parseFloat(text.replace(',', '.').replace('−', '-')));
  return {
    errorBars,
    scoreRange: range > 0 && range < Infinity ? range : undefined,
    responseRange: to > from && to - from < Infinity ? [from, to] : undefined,
  };
}

export function ExportDialog({ drawings, subject, finding, onClose }: Props) {
  const combined = drawings.length > 1;
  const [panels, setPanels] = useState(drawings.slice(0, USUAL_PANELS));
  const [width, setWidth] = useState<number>(COLUMN_WIDTHS[combined || drawings[0].wide ? 'two' : 'one']);
  const [title, setTitle] = useState([!combined && drawings[0].title, subject].filter(Boolean).join(': '));
  const [choices, setChoices] = useState(lastChoices);
  const choose =
    <Key extends keyof typeof choices>(key: Key) =>
    (value: (typeof choices)[Key]) =>
      setChoices((lastChoices = { ...choices, [key]: value }));
  const follows = (part: keyof Look) => panels.some((panel) => panel.follows?.includes(part));
  const range = (key: 'score' | 'low' | 'high', label: string) => (
    <Field numeric label={label} placeholder="auto" value={choices[key]} onChange={choose(key)} />
  );

  const sheet = useMemo(
    () => compose(panels, width, choices.titled ? title : '', lookOf(choices)),
    [panels, width, title, choices],
  );
  const preview = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => preview.current?.replaceChildren(sheet.svg), [sheet]);
  const caption = [subject && asSentence(subject.replaceAll(' · ', ', ')), finding, captionOf(panels, lookOf(choices))]
    .filter(Boolean)
    .join(' ');
  const name = fileName(subject, combined ? 'figure' : drawings[0].title);

  return (
    <Dialog wide title={combined ? 'Combined figure' : 'Export the figure'} onClose={onClose}>
      {combined && (
        <div class="controls" role="group" aria-label="Panels">
          {drawings.map((drawing) => (
            <Tick
              label={drawing.title}
              checked={panels.includes(drawing)}
              onChange={(wanted) =>
                setPanels(drawings.filter((each) => (each === drawing ? wanted : panels.includes(each))))
              }
            />
          ))}
        </div>
      )}
      <div class="controls">
        <Choice label="Width" options={WIDTHS} value={width} onChange={setWidth} />
        <Tick label="With a title" checked={choices.titled} onChange={choose('titled')} />
        {choices.titled && <Field label="Title" value={title} onChange={setTitle} />}
      </div>
      <div class="controls">
        {follows('errorBars') && (
          <Choice
            label="Points"
            options={optionsOf(ERROR_BARS)}
            value={choices.errorBars}
            onChange={choose('errorBars')}
          />
        )}
        {follows('responseRange') && [range('low', 'Response colours from'), range('high', 'up to')]}
        {follows('scoreRange') && range('score', 'Excess colours to ±')}
      </div>
      <div class="controls">
        <SaveButton primary name={`${name}.svg`} make={() => svgFile(sheet)}>
          Save as SVG
        </SaveButton>
        <SaveButton primary name={`${name}.png`} make={() => pngFile(sheet)}>
          Save as PNG, {DPI} dpi
        </SaveButton>
        <CopyButton text={caption}>Copy the caption</CopyButton>
        <span class={sheet.points < LEAST_POINTS ? 'problem' : 'lead'} data-size>
          {width} × {Math.round(sheet.height)} mm, with type of {formatNumber(sheet.points, 2)} pt
          {sheet.points < LEAST_POINTS && ', which is too small for most journals: give it more width'}
        </span>
      </div>
      <div class="preview" ref={preview} aria-hidden="true" />
      <p class="note" data-caption>
        {caption}
      </p>
    </Dialog>
  );
}
