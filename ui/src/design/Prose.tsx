/** Words in backticks are code. */
export function Prose({ text }: { text: string }) {
  let offset = 0;
  return text.split('`').map((part, index) => {
    offset += part.length + 1;
    return (
      <span key={offset} className={index % 2 ? 'code' : undefined}>
        {part}
      </span>
    );
  });
}
