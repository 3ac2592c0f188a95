/** The settings that name a file, which the command takes as flags. */
export const FILE_FLAGS = { monotherapy: '--monotherapy', map: '--map', list: '--plates', lines: '--lines' };
