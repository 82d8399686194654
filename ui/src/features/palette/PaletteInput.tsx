import { Search } from 'lucide-react';
import type { ComponentProps } from 'react';
import { Keys } from '../../design/Keys';
import './palette.css';

/** The line to type in, at the top of a dialog of the class `palette`. */
export function PaletteInput(props: ComponentProps<'input'>) {
  return (
    <div className="palette-input">
      <Search className="faint" />
      <input spellCheck={false} {...props} />
      <Keys shortcut="Esc" />
    </div>
  );
}
