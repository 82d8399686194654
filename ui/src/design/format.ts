// Numbers, times and paths as people read them.

export const formatCount = (count: number) => count.toLocaleString('en-US');

function pluralOf(noun: string): string {
  if (/[^aeiou]y$/.test(noun)) return `${noun.slice(0, -1)}ies`;
  return /(s|x|ch)$/.test(noun) ? `${noun}es` : `${noun}s`;
}

export const counted = (count: number, singular: string, plural = pluralOf(singular)) =>
  `${formatCount(count)} ${count === 1 ? singular : plural}`;

export function formatTime(micros: number): string {
  if (micros < 1000) return `${Math.round(micros)} µs`;
  if (micros < 9950) return `${(micros / 1000).toFixed(1)} ms`;
  if (micros < 999_500) return `${Math.round(micros / 1000)} ms`;
  return `${Number((micros / 1e6).toFixed(1))} s`;
}

export const fileName = (path: string) => path.split(/[\\/]/).findLast(Boolean) ?? path;

export const lineName = ({ file, line }: { file: string; line: number }) => `${fileName(file)}:${line}`;

export const folderOf = (path: string) => path.replace(/[\\/]?[^\\/]*$/, '');

export const capitalised = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);
