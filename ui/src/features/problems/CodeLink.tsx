/** A finding's code in a list's row. The list's `onClick` gets the part `code`. */
export function CodeLink({ code }: { code: string }) {
  return (
    <small className="link code" data-part="code" title={`Explain ${code}`}>
      {code}
    </small>
  );
}
