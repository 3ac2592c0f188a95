export { SeriesSections as ThirdDrugSection } from '../series/section.js';
