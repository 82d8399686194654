// Dialogs: a form, a text to read, a line of text, a choice among buttons.

import { type FormEvent, type ReactNode, useState } from 'react';
import { Button } from './Button';
import { Field } from './Field';
import { Banner } from './feedback';
import { Modal, showOverlay } from './overlay';
import { messageOf } from './toasts';

interface DialogProps {
  title: string;
  confirm: string;
  /** If this fails, the dialog stays open and shows why, so that nothing typed is lost. */
  onSubmit: (form: FormData) => unknown;
  close: () => void;
  otherActions?: ReactNode;
  children: ReactNode;
}

export function Dialog({ title, confirm, onSubmit, close, otherActions, children }: DialogProps) {
  const [failure, setFailure] = useState<string>();
  const [busy, setBusy] = useState(false);
  async function submit(event: FormEvent<HTMLFormElement>) {
    event.preventDefault();
    if (busy) return;
    setBusy(true);
    try {
      await onSubmit(new FormData(event.currentTarget));
      close();
    } catch (error) {
      setFailure(messageOf(error));
      setBusy(false);
    }
  }
  return (
    <Modal className="dialog" aria-label={title} onDismiss={close}>
      <form onSubmit={submit}>
        <h2>{title}</h2>
        {children}
        {failure && (
          <Banner tone="danger" boxed>
            {failure}
          </Banner>
        )}
        <div className="dialog-actions">
          {otherActions}
          <span className="grow" />
          <Button large onClick={() => close()}>
            Cancel
          </Button>
          <Button large look="primary" type="submit" aria-busy={busy}>
            {confirm}
          </Button>
        </div>
      </form>
    </Modal>
  );
}

interface ReadingProps {
  label: string;
  close: () => void;
  otherActions?: ReactNode;
  children: ReactNode;
}

/** A text to read, which asks nothing. */
export function ReadingDialog({ label, close, otherActions, children }: ReadingProps) {
  return (
    <Modal className="dialog explanation" aria-label={label} onDismiss={close}>
      <form method="dialog" onSubmit={() => close()}>
        {children}
        <div className="dialog-actions">
          {otherActions}
          <span className="grow" />
          <Button large look="primary" type="submit">
            Close
          </Button>
        </div>
      </form>
    </Modal>
  );
}

interface TextQuestion {
  title: string;
  label: string;
  confirm: string;
  hint?: string;
  value?: string;
  placeholder?: string;
  optional?: boolean;
  onSubmit: (text: string) => unknown;
}

export function askText({
  title,
  label,
  confirm,
  hint,
  value,
  placeholder,
  optional,
  onSubmit,
}: TextQuestion) {
  return showOverlay((close) => (
    <Dialog
      title={title}
      confirm={confirm}
      close={close}
      onSubmit={(form) => onSubmit(String(form.get('text')).trim())}
    >
      {hint && <p>{hint}</p>}
      <Field
        large
        labelled
        name="text"
        label={label}
        required={!optional}
        defaultValue={value}
        placeholder={placeholder}
        onFocus={(event) => event.target.select()}
      />
    </Dialog>
  ));
}

interface Choice {
  title: string;
  message: ReactNode;
  confirm: string;
  /** A second way to go on, which loses something. */
  otherwise?: string;
}

/** Resolves to nothing when the user cancels. */
export function askChoice({ title, message, confirm, otherwise }: Choice) {
  return showOverlay<'confirm' | 'otherwise'>((close) => (
    <Dialog
      title={title}
      confirm={confirm}
      close={close}
      onSubmit={() => close('confirm')}
      otherActions={
        otherwise && (
          <Button large look="danger" onClick={() => close('otherwise')}>
            {otherwise}
          </Button>
        )
      }
    >
      <p>{message}</p>
    </Dialog>
  ));
}
