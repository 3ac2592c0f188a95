/** What macOS, Windows, Excel and S3's tools leave beside a user's files. */
export const isSystemFile = (name: string) =>
  /^(?:|\.DS_Store|\._.*|~\$.*|__MACOSX|thumbs\.db|desktop\.ini|.*_\$folder\$)$/i.test(name);

/** Whether a file among others, in a folder or an archive, is hidden or the system's, or lies in a folder that is. */
export const isClutter = (path: string) =>
  path
    .replace(/^\/+/, '')
    .split('/')
    .some((name) => isSystemFile(name) || /^\.(?!\.?$)/.test(name));
