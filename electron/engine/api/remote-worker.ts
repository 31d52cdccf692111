// The entry point of the remote thread.
import { serveRemote } from '../io/remote/thread/serve-remote.ts';

serveRemote();
