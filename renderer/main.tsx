import { createRoot } from 'react-dom/client';
import { toErrorData } from '../shared/errors.ts';
import { Placeholder } from './ui/controls/placeholder.tsx';
import './ui/styles/theme.css';
import './ui/styles/base.css';

/** React takes everything off the screen when drawing throws. */
function onUncaughtError(error: unknown): void {
  window.reportError(error);
  root.render(
    <Placeholder title="Kerf could not draw its window" alert>
      <p>{toErrorData(error).message}</p>
      <p>Your logs are untouched.</p>
      <button className="button" onClick={() => location.reload()}>
        Reload
      </button>
    </Placeholder>,
  );
}

const root = createRoot(document.getElementById('root')!, { onUncaughtError });

// The rest is imported late because importing it connects to the engine, which may fail.
import('./app/start.tsx')
  .then(({ start }) => start(root))
  .catch((error: unknown) =>
    root.render(
      <Placeholder title="Kerf could not start" alert>
        <p>{toErrorData(error).message}</p>
      </Placeholder>,
    ),
  );
