/** V8 keeps `process` as a slow dictionary until it is enumerated as a prototype. Then `process.env` is inlined. */
export function makePropertiesFast(object: object): void {
  for (const _ in Object.create(object)) break;
}
