// A notification from the command line. The text is always data to a fixed program, and never part of a script.
import { escapeHtml } from '../../../../../shared/alerts/sanitise-text.ts';
import { headlineOf, previewOf } from './alert.ts';
import type { Send } from './channel.ts';
import { runProgram, type Invocation } from './run-program.ts';

const APPLE_SCRIPT = ['on run argv', 'display notification (item 2 of argv) with title (item 1 of argv)', 'end run'];

const POWERSHELL_SCRIPT = [
  'Add-Type -AssemblyName System.Windows.Forms, System.Drawing',
  '$icon = New-Object System.Windows.Forms.NotifyIcon',
  '$icon.Icon = [System.Drawing.SystemIcons]::Warning',
  '$icon.Visible = $true',
  "$icon.ShowBalloonTip(5000, $env:KERF_ALERT_TITLE, $env:KERF_ALERT_BODY, 'Warning')",
  'Start-Sleep -Seconds 5',
  '$icon.Dispose()',
].join('; ');

export function notifierFor(platform: NodeJS.Platform, title: string, body: string): Invocation {
  const advice = 'Check PATH, or use another channel';
  if (platform === 'darwin') {
    const script = APPLE_SCRIPT.flatMap((line) => ['-e', line]);
    return { program: 'osascript', args: [...script, '--', title, body], advice };
  }
  if (platform === 'win32') {
    const args = ['-NoProfile', '-NonInteractive', '-Command', POWERSHELL_SCRIPT];
    // A balloon must have a body.
    const environment = { KERF_ALERT_TITLE: title, KERF_ALERT_BODY: body || title };
    return { program: 'powershell.exe', args, environment, advice };
  }
  // notify-send undoes backslash escapes in the body, and the desktop then reads it as markup. Neither touches the title.
  const args = ['--app-name=Kerf', '--', title, escapeHtml(body).replaceAll('\\', '\\\\')];
  return { program: 'notify-send', args, advice: 'Install libnotify-bin or libnotify' };
}

export const sendToDesktop: Send = (alert, signal) =>
  runProgram(notifierFor(process.platform, headlineOf(alert), previewOf(alert)), signal);
