import type { Config } from '../../config/schema.js';
import { InputError } from '../../errors.js';
import { FILE_ROLES, type FileRole, NAMED_FILES } from '../inputs.js';
import { INCOMING, namedKey } from './keys.js';

/** The keys of the files that the configuration at `configKey` names. None of them starts a run. */
export function namedKeys(configKey: string, config: Config): { role: FileRole; key: string }[] {
  return FILE_ROLES.flatMap((role) => {
    const name = NAMED_FILES[role].of(config);
    if (name === undefined) return [];
    const key = namedKey(configKey, name);
    if (key !== null) return { role, key };
    throw new InputError(
      'invalid-config',
      `${configKey}: ${NAMED_FILES[role].setting} is ${JSON.stringify(name)}, which is outside ${INCOMING}.`,
    );
  });
}
