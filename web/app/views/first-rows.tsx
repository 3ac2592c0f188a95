import type { Preview } from '../../../shared/input/preview.js';
import { columnLetter } from '../../../shared/input/messages.js';

const SHOWN = { rows: 9, columns: 40, characters: 40 };

interface Props {
  name: string;
  preview: Preview;
  /** What each column is taken for, by its name. */
  uses: Map<string, string>;
  /** The line that a problem is on. */
  faultyLine: number | null;
}

const shortened = (text = '') => (text.length > SHOWN.characters ? `${text.slice(0, SHOWN.characters)}…` : text);

/** The top of the user's file, as a spreadsheet would show it. */
export function FirstRows({ name, preview, uses, faultyLine }: Props) {
  const { headerLine, sheet } = preview;
  const header = preview.rows.find(({ line }) => line === headerLine);
  const first = header ? Math.max(0, preview.rows.indexOf(header) - 2) : 0;
  const rows = preview.rows.filter(({ line }, i) => (i >= first && i < first + SHOWN.rows) || line === faultyLine);
  const width = Math.min(SHOWN.columns, Math.max(...rows.map(({ cells }) => cells.length)));
  const columns = Array.from({ length: width }, (_, i) => uses.get(header?.cells[i]?.trim() ?? ''));
  return (
    <section class="card" aria-labelledby="first-rows">
      <h2 id="first-rows">
        The first rows of {name}
        {sheet !== undefined && `, sheet ${sheet}`}
      </h2>
      <div class="scrolls" role="group" aria-labelledby="first-rows" tabIndex={0}>
        <table class="sheet first-rows">
          <thead>
            <tr>
              <td />
              {columns.map((use, i) => (
                <th scope="col" class={use && 'used'}>
                  {use ?? columnLetter(i)}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map(({ line, cells }) => (
              <tr class={line === headerLine ? 'header' : line === faultyLine ? 'faulty' : undefined}>
                <th scope="row">{line}</th>
                {columns.map((use, i) => (
                  <td class={use && 'used'}>{shortened(cells[i])}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </section>
  );
}
