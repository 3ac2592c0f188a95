import { useMemo, useState } from 'preact/hooks';
import { unpackElement } from '../../report/packed.js';
import { APP_ELEMENTS, type Example } from '../elements.js';
import { pastedFile } from '../intake.js';
import { STATED_LIMITS } from '../limits.js';
import type { Session } from '../session.js';
import { FileButton } from './file-button.js';
import { LayoutSamples } from './layout-samples.js';

function PasteBox({ onFiles }: { onFiles: (files: File[]) => void }) {
  const [text, setText] = useState('');
  return (
    <div class="card way">
      <h2>
        <label for="cells">Or paste from a spreadsheet</label>
      </h2>
      <textarea
        id="cells"
        rows={4}
        wrap="off"
        spellcheck={false}
        placeholder="Copy the cells, with their doses or headings, and paste them here"
        value={text}
        onInput={(event) => setText(event.currentTarget.value)}
      />
      {text.trim() !== '' && (
        <button type="button" class="primary" onClick={() => onFiles([pastedFile(text)])}>
          Analyse these cells
        </button>
      )}
    </div>
  );
}

export function StartView({ session }: { session: Session }) {
  const examples = useMemo(() => JSON.parse(unpackElement(APP_ELEMENTS.examples)) as Example[], []);
  const tryExample = ({ files }: Example) =>
    session.openExample(Object.entries(files).map(([name, text]) => new File([text], name)));
  return (
    <>
      <h1 tabIndex={-1}>Is your drug combination synergistic?</h1>
      <p class="intro">
        Give tauscreen a checkerboard, or a whole screen. It finds the pairs that do more than their two drugs add up
        to, at which doses, and how sure that is. The analysis runs in this page, and nothing is uploaded.
      </p>
      <div class="cards">
        <div class="card way drop">
          <h2>Drop your files here</h2>
          <FileButton primary onFiles={session.take}>
            Choose files
          </FileButton>
          <p class="note">Excel, CSV, a plate reader’s exports, or work that you saved here</p>
        </div>
        <PasteBox onFiles={session.take} />
      </div>
      <div class="actions" role="group" aria-labelledby="examples">
        <span id="examples">No data at hand? Try a simulated example:</span>
        {examples.map((example) => (
          <button type="button" onClick={() => tryExample(example)}>
            {example.label}
          </button>
        ))}
      </div>
      <h2>What your data can look like</h2>
      <LayoutSamples />
      <p class="note">
        Each drug needs at least three doses alone. The effect can be viability, inhibition or a raw signal. Files made
        for SynergyFinder, Combenefit or drugCombo work as they are. A <em>block</em> is one drug pair in one cell line
        or condition; this page takes up to {STATED_LIMITS}.
      </p>
    </>
  );
}
