import { FILE_ROLES } from '../../shared/pipeline/inputs.js';
import type { Upload } from '../../shared/pipeline/cloud/upload.js';
import type { Version } from '../../shared/pipeline/cloud/versions.js';
import type { Run } from '../../shared/pipeline/messages.js';
import type { Plan } from '../../shared/pipeline/planning/plan.js';
import { keys } from '../../shared/pipeline/storage/keys.js';
import type { Store } from '../../shared/pipeline/storage/store.js';
import { parseJson } from '../../shared/pipeline/storage/work-files.js';
import type { Origin } from '../../shared/report/provenance.js';

/** Bundling replaces this name with a digest of all the functions' code. */
declare const TAUSCREEN_BUILD_DIGEST: string | undefined;
export const BUILD = typeof TAUSCREEN_BUILD_DIGEST === 'string' ? TAUSCREEN_BUILD_DIGEST : 'unbundled';

class CodeChanged extends Error {
  override readonly name = 'CodeChanged';
}

export function originOf(upload: Upload): Origin {
  const describe = ({ key, versionId, etag }: Version) => ({ key, versionId, etag });
  const settings = [upload.config, ...FILE_ROLES.map((role) => upload[role])].flatMap((version) => version ?? []);
  return { build: BUILD, data: describe(upload.data), settings: settings.map(describe) };
}

/** Every step after Ingest begins by reading the run's plan. This store refuses one that another build wrote. */
export function ofThisBuild(store: Store, run: Run): Store {
  return {
    put: (key, body) => store.put(key, body),
    async get(key) {
      const bytes = await store.get(key);
      if (bytes === null || key !== keys.plan(run)) return bytes;
      const began = parseJson<Plan>(bytes).origin?.build;
      if (began === BUILD) return bytes;
      throw new CodeChanged(`the run began on build ${began ?? '1.0.0'}, and this function has ${BUILD}`);
    },
  };
}
