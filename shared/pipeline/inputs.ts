import type { ConfigInput } from '../public-types.js';
import type { Config } from '../config/schema.js';
import type { ReadRequest, Source } from '../input/types.js';
import { counted } from '../text.js';

/** All that a run reads. */
export interface Inputs extends Pick<ReadRequest, 'source' | 'files' | 'monotherapy' | 'plates' | 'lines'> {
  config: Config;
}

type Settings = Pick<ConfigInput, 'input'>;

/** The further files that a configuration can name. */
export const NAMED_FILES = {
  monotherapy: {
    setting: 'input.monotherapy',
    noun: 'monotherapy file',
    of: ({ input }: Settings) => input?.monotherapy,
  },
  map: { setting: 'input.plates.map', noun: 'plate map', of: ({ input }: Settings) => input?.plates?.map },
  list: { setting: 'input.plates.list', noun: 'list of plates', of: ({ input }: Settings) => input?.plates?.list },
  lines: { setting: 'input.lines', noun: 'table of cell lines', of: ({ input }: Settings) => input?.lines },
};

export type FileRole = keyof typeof NAMED_FILES;
export type NamedFiles<T> = { [Role in FileRole]?: T };
export const FILE_ROLES = Object.keys(NAMED_FILES) as FileRole[];

export const furtherInputs = ({ monotherapy, lines, map, list }: NamedFiles<Source>) => ({
  monotherapy,
  lines,
  plates: { map, list },
});

export const furtherFilesOf = ({ monotherapy, lines, plates }: Omit<Inputs, 'config'>): NamedFiles<Source> => ({
  monotherapy,
  lines,
  ...plates,
});

/** One data file, or several under a name that counts them. */
export const dataInputs = (files: Source[]): Pick<Inputs, 'source' | 'files'> =>
  files.length === 1 ? { source: files[0] } : { source: { ...files[0], name: counted(files.length, 'file') }, files };

/** The configuration, naming these files. Those that it names already stay. */
export function naming(config: ConfigInput, names: NamedFiles<string>): ConfigInput {
  const { monotherapy = config.input?.monotherapy, lines = config.input?.lines, ...ofPlates } = names;
  const plates = Object.keys(ofPlates).length > 0 ? { ...config.input?.plates, ...ofPlates } : config.input?.plates;
  return { ...config, input: { ...config.input, monotherapy, lines, plates } };
}
