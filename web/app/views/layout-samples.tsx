const SAMPLES = [
  {
    title: 'A grid of doses',
    note: 'One drug down the side, the other along the top. Dose 0 gives each drug alone.',
    rows: ['Drug A (nM) \\ Drug B (nM),0,10,30,…', '0,100,88,61,…', '50,91,64,33,…', '150,66,35,17,…'],
  },
  {
    title: 'A table, one row a well',
    note: 'For any number of pairs, cell lines and replicates.',
    rows: ['drug1,drug2,conc1,conc2,viability', 'A,B,0,0,100', 'A,B,50,0,91', 'A,B,50,10,64'],
  },
  {
    title: 'Raw plates',
    note: 'Give the reader’s files with a map like this, or lay the plate out here.',
    rows: ['well,role,drug1,conc1,drug2,conc2', 'B2,vehicle,,,,', 'B3,,A,50,B,0', 'B4,,A,50,B,10'],
  },
];

/** The three commonest forms of data, in small. */
export function LayoutSamples() {
  return (
    <div class="samples">
      {SAMPLES.map(({ title, note, rows }) => (
        <figure class="card">
          <h3>{title}</h3>
          <div class="scrolls">
            <table class="sheet">
              <tbody>
                {rows.map((row, line) => (
                  <tr>{row.split(',').map((cell) => (line === 0 ? <th scope="col">{cell}</th> : <td>{cell}</td>))}</tr>
                ))}
              </tbody>
            </table>
          </div>
          <figcaption>{note}</figcaption>
        </figure>
      ))}
    </div>
  );
}
