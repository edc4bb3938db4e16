/** Begins the name of the cache of each version of the site at an address. Other copies may share the origin. */
export function cachePrefixOf(home: string): string {
  return `schoolrun ${home} `;
}
