/** The items whose title holds every typed word, best first: from the start, then at word starts, then anywhere. */
export function matching<T extends { title: string }>(items: T[], typed: string): T[] {
  const phrase = typed.trim().toLowerCase();
  const words = phrase.split(/\s+/);
  function rank(title: string) {
    if (title.startsWith(phrase)) return 0;
    const parts = title.split(/[^\p{L}\p{N}]+/u);
    if (words.every((word) => parts.some((part) => part.startsWith(word)))) return 1;
    return words.every((word) => title.includes(word)) ? 2 : -1;
  }
  return items
    .map((item) => ({ item, rank: rank(item.title.toLowerCase()) }))
    .filter(({ rank }) => rank >= 0)
    .sort((first, second) => first.rank - second.rank)
    .map(({ item }) => item);
}
