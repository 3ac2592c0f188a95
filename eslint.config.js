import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** Imports run one way: each folder of `shared` may use only the folders listed for it. */
const LAYERS = {
  numerics: [],
  formula: [],
  model: ['formula', 'numerics'],
  screen: ['model', 'formula', 'numerics'],
  input: ['model', 'formula', 'numerics'],
  campaign: ['input', 'screen', 'model', 'formula', 'numerics'],
  report: ['campaign', 'input', 'screen', 'model', 'formula', 'numerics'],
  config: ['campaign', 'input', 'screen', 'model', 'formula', 'numerics'],
  analysis: ['config', 'report', 'campaign', 'input', 'screen', 'model', 'formula', 'numerics'],
  design: ['analysis', 'config', 'report', 'campaign', 'input', 'screen', 'model', 'formula', 'numerics'],
  pipeline: ['design', 'analysis', 'config', 'report', 'campaign', 'input', 'screen', 'model', 'formula', 'numerics'],
};
const ENTRY_POINTS = ['cli', 'functions', 'infra', 'web', 'bench', 'examples', 'scripts', 'test'];
const PURE = ['numerics', 'formula', 'model', 'screen'];
/** These reach Node only through `#platform`. */
const PORTABLE = [...PURE, 'input', 'campaign', 'config', 'report', 'analysis', 'design'];

function layerRules([layer, allowed]) {
  const barred = [...Object.keys(LAYERS), ...ENTRY_POINTS].filter((name) => name !== layer && !allowed.includes(name));
  const patterns = [{ regex: `^(\\.\\./)+(${barred.join('|')})/`, message: 'Imports run one way.' }];
  const rules = { 'no-restricted-imports': ['error', { patterns }] };
  if (PORTABLE.includes(layer))
    patterns.push({ regex: '^(node:|@aws-)', message: 'This layer runs in a browser too.' });
  if (PURE.includes(layer)) {
    rules['no-restricted-globals'] = ['error', 'Date', 'performance', 'process', 'console', 'fetch'];
    rules['no-restricted-properties'] = ['error', { object: 'Math', property: 'random' }];
  }
  return { files: [`shared/${layer}/**`], rules };
}

export default tseslint.config(
  { ignores: ['dist', 'build', 'cdk.out', '.cache', '**/.venv', '*-results'] },
  js.configs.recommended,
  tseslint.configs.strict,
  {
    languageOptions: { globals: globals.node },
    rules: { eqeqeq: 'error', 'no-eval': 'error', 'no-new-func': 'error', 'no-implied-eval': 'error' },
  },
  { files: ['test/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  ...Object.entries(LAYERS).map(layerRules),
);
