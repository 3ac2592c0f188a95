/** For the printable file and the live page alike. It goes through `toHtml`, so it has no quotation mark and no `>`. */
export const SHEET_STYLE = `
.design-sheet .major { margin: 22px 0 6px; font-size: 16px }
.design-sheet .minor { margin: 12px 0 2px; font-size: 14px }
.design-sheet p { margin: 6px 0 }
.design-sheet ul { margin: 4px 0; padding-left: 20px }
.design-sheet .finding { font-size: 17px }
.design-sheet .caution { padding: 7px 11px; border-left: 4px solid #d98500; background: #fdf5e4 }
.design-sheet .key { margin: 1px 0; color: #4a5663 }
.design-sheet .scrolls { overflow-x: auto }
.design-sheet .abreast { display: flex; flex-wrap: wrap; align-items: start; gap: 8px 32px }
.design-sheet svg { display: block; width: 100%; fill: #0b1118 }
.design-sheet .power { max-width: 560px }
.design-sheet table { width: auto; border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums }
.design-sheet caption { padding: 4px 0; font-weight: 600; text-align: left }
.design-sheet th, .design-sheet td { padding: 2px 8px; border-bottom: 1px solid #dde2e8; text-align: right; white-space: normal; overflow-wrap: normal }
@media print {
  .design-sheet .leaf { break-before: page }
  .design-sheet .whole, .design-sheet li { break-inside: avoid }
  .design-sheet .major, .design-sheet .minor { break-after: avoid }
  .design-sheet .scrolls { overflow: visible }
  .design-sheet .plate { min-width: 0 !important; max-height: 150mm }
  .design-sheet .power { max-width: 105mm }
  .design-sheet .abreast { column-gap: 16px }
  .design-sheet table { font-size: 10.5px }
  .design-sheet th, .design-sheet td { padding: 1px 4px }
}`;
