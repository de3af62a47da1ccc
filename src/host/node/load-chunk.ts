// Only the Node build has this module: scripts/on-demand.mjs writes the calls to it.

const isCached = (file: NodeJS.Module): boolean => require.cache[file.filename] === file;
const isOfEnvish = (file: NodeJS.Module): boolean => file.path === module.path;

// In an app's bundle a module has no file, and there may be no `require`.
const usesCache = module.filename !== undefined && isCached(module);

/** Makes `files` the only files of envish in the cache, and returns those that were there. */
function replaceCached(files: readonly NodeJS.Module[]): NodeJS.Module[] {
  const replaced = Object.values(require.cache).filter((file): file is NodeJS.Module => !!file && isOfEnvish(file));
  for (const { filename } of replaced) delete require.cache[filename];
  for (const file of files) require.cache[file.filename] = file;
  return replaced;
}

/**
 * Runs `load`, which requires a chunk for `caller`. If the program has cleared `require.cache`, the chunk would get a
 * second core, with other settings, types and error classes. So the caller's own files are cached while it loads.
 */
export function loadChunk<Chunk>(caller: NodeJS.Module, load: () => Chunk): Chunk {
  if (!usesCache || (isCached(module) && isCached(caller))) return load();
  const replaced = replaceCached([module, caller, ...caller.children.filter(isOfEnvish)]);
  try {
    return load();
  } finally {
    replaceCached(replaced);
  }
}
