/** The papers that the methods paragraph may cite: as the text names each, and in full. */
export const REFERENCES = {
  'Benjamini and Hochberg 1995':
    'Benjamini Y, Hochberg Y (1995). Controlling the false discovery rate: a practical and powerful approach to multiple testing. J R Stat Soc B 57:289-300.',
  'Berenbaum 1989': 'Berenbaum MC (1989). What is synergy? Pharmacol Rev 41:93-141.',
  'Bliss 1939': 'Bliss CI (1939). The toxicity of poisons applied jointly. Ann Appl Biol 26:585-615.',
  'Hafner et al. 2016':
    'Hafner M, Niepel M, Chung M, Sorger PK (2016). Growth rate inhibition metrics correct for confounders in measuring sensitivity to cancer drugs. Nat Methods 13:521-527.',
  'Harbron 2010':
    'Harbron C (2010). A flexible unified approach to the analysis of pre-clinical combination studies. Stat Med. doi:10.1002/sim.3916.',
  'Liu and Xie 2020':
    'Liu Y, Xie J (2020). Cauchy combination test: a powerful test with analytic p-value calculation under arbitrary dependency structures. J Am Stat Assoc 115:393-402.',
  'Loewe 1953':
    'Loewe S (1953). The problem of synergism and antagonism of combined drugs. Arzneimittelforschung 3:285-290.',
  'Malyutina et al. 2019':
    'Malyutina A, Majumder MM, Wang W, Pessia A, Heckman CA, Tang J (2019). Drug combination sensitivity scoring facilitates the discovery of synergistic and efficacious drug combinations in cancer. PLoS Comput Biol 15:e1006752.',
  'Meyer et al. 2019':
    'Meyer CT, Wooten DJ, Paudel BB, et al. (2019). Quantifying drug combination synergy along potency and efficacy axes. Cell Syst 8:97-108.',
  'Odds 2003':
    'Odds FC (2003). Synergy, antagonism, and what the chequerboard puts between them. J Antimicrob Chemother 52:1.',
  'Smyth 2004':
    'Smyth GK (2004). Linear models and empirical Bayes methods for assessing differential expression in microarray experiments. Stat Appl Genet Mol Biol 3:Article 3.',
  'Twarog et al. 2016':
    'Twarog NR, Stewart E, Hammill CV, Shelat AA (2016). BRAID: a unifying paradigm for the analysis of combined drug action. Sci Rep 6:25523.',
  'Yadav et al. 2015':
    'Yadav B, Wennerberg K, Aittokallio T, Tang J (2015). Searching for drug synergy in complex dose-response landscapes using an interaction potency model. Comput Struct Biotechnol J 13:504-513.',
  'Zhang et al. 1999':
    'Zhang JH, Chung TD, Oldenburg KR (1999). A simple statistical parameter for use in evaluation and validation of high throughput screening assays. J Biomol Screen 4:67-73.',
} as const;

export const cite = (paper: keyof typeof REFERENCES) => `(${paper})`;

/** The papers that a text cites, in alphabetical order. */
export const citedIn = (text: string): string[] =>
  Object.entries(REFERENCES).flatMap(([paper, reference]) => (text.includes(`(${paper})`) ? [reference] : []));
