import { CircleX } from 'lucide-react';
import { Component, type ReactNode } from 'react';
import { Button } from '../design/Button';
import { Empty } from '../design/feedback';
import { messageOf } from '../design/toasts';

/** Stands in for a window that failed to draw. The back end holds all state, so a reload loses nothing. */
export class Crash extends Component<{ children: ReactNode }, { failure?: string }> {
  state: { failure?: string } = {};

  static getDerivedStateFromError = (error: unknown) => ({ failure: messageOf(error) });

  render() {
    if (this.state.failure === undefined) return this.props.children;
    const reload = <Button onClick={() => location.reload()}>Reload the window</Button>;
    return (
      <main className="pane">
        <Empty icon={CircleX} title="The window could not be drawn" actions={reload}>
          Your unsaved text is kept. The cause: {this.state.failure}
        </Empty>
      </main>
    );
  }
}
