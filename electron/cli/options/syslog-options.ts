// The command `listen`, and the options of `slice` that send syslog.
import { Option, type Command } from 'commander';
import { wholeNumber } from './common-options.ts';

export function addListen(program: Command): void {
  program
    .command('listen')
    .description('receive syslog or OpenTelemetry, and store it in a folder that opens like any log')
    .requiredOption('--dir <folder>', 'where to store the messages')
    .optionsGroup('Addresses (PORT is on loopback; 0.0.0.0:PORT is open to other machines):')
    .option('--udp <address>', 'one message a datagram')
    .option('--tcp <address>', 'newline-delimited or octet-counted messages')
    .option('--tls <address>', 'the same, encrypted; needs --cert and --key')
    .option('--unix <path>', 'a Unix stream socket')
    .option('--otlp <address>', 'OpenTelemetry logs over HTTP, as JSON or protobuf; the usual port is 4318')
    .option('--cert <file>', "this listener's certificate, as PEM")
    .option('--key <file>', "the certificate's key")
    .option('--client-ca <file>', 'accept over TLS only senders with a certificate that this authority signed')
    .optionsGroup('The store:')
    .option('--tz <zone>', 'the time zone of timestamps that have none (default: local)')
    .option('--roll-size <size>', 'start a new file at this size, and each day (default: 256MB)')
    .option('--keep <length>', 'delete files older than this, such as 30d (default: keep all)')
    .option('--keep-size <size>', 'delete the oldest files beyond this size, such as 10GB (default: keep all)')
    .optionsGroup('Limits:')
    .option('--max-message <size>', 'truncate longer messages (default: 64KiB)')
    .option('--max-request <size>', 'refuse a larger OTLP request (default: 16MiB)')
    .option('--max-connections <n>', 'refuse further connections (default: 1000)', wholeNumber(1))
    .option('--idle <length>', 'close a connection that is idle for this long (default: 1h)')
    .addHelpText(
      'after',
      `
Examples:
  kerf listen --dir received --udp 0.0.0.0:5514 --tcp 0.0.0.0:5514 --keep 30d
  kerf listen --dir received --otlp 4318
  kerf slice received -f -q 'level>=error host=edge1'`,
    )
    .action(async (flags) => (await import('../commands/listen.ts')).listen(flags));
}

export function addForwardOptions(command: Command): Command {
  return command
    .hook('preAction', () => {
      const flags = command.opts();
      const unused = command.options.find(
        (option) => option.long?.startsWith('--to-') && option.attributeName() in flags,
      );
      if (unused && !flags.to) command.error(`error: ${unused.long} needs --to.`);
    })
    .optionsGroup('Sending:')
    .addOption(
      new Option(
        '--to <url>',
        'a syslog receiver (udp://, tcp://, tls://), database, log store or broker; repeat it for failover',
      )
        .argParser((url, earlier: string[] = []) => [...earlier, url])
        .conflicts(['out', 'output', 'count']),
    )
    .addOption(new Option('--to-rfc <number>', 'the message format (default: 5424)').choices(['5424', '3164']))
    .addOption(new Option('--to-framing <kind>', 'on TCP and TLS (default: counted)').choices(['counted', 'lines']))
    .option('--to-max-message <size>', 'shorten longer messages, fields first (default: 8096 on UDP, else no limit)')
    .option('--to-host <name>', "instead of each entry's own host")
    .option('--to-app <name>', 'instead of its app')
    .option('--to-facility <name>', 'instead of its facility, such as local3')
    .option('--to-severity <name>', 'instead of its severity, such as warning')
    .option('--to-sd-id <id>', 'the structured data that holds its fields (default: fields@32473)')
    .option(
      '--to-header <header>',
      "an HTTP header, as 'Name: value'; may be repeated",
      (header, earlier: string[] = []) => [...earlier, header],
    )
    .option('--to-ca <file>', "trust this authority's certificate, and no other")
    .option('--to-cert <file>', 'a client certificate, as PEM')
    .option('--to-key <file>', "the client certificate's key")
    .option('--to-timeout <length>', 'how long to wait for a connection (default: 10s)')
    .addOption(
      new Option('--to-position <file>', 'record here what was delivered, and resume from there').conflicts([
        'tail',
        'last',
        'groupBy',
      ]),
    );
}
