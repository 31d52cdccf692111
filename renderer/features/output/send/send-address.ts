// What the form needs to know about an address as it is typed. The engine checks it.

const TLS =
  /^\s*(tls|https|amqps|mqtts|rediss|\w+\+(https|tls|ssl|srv)):|[?&](sslmode=(?!disable)|(tls|ssl)=true)|^\s*\$\{/i;
const HTTP = /^\s*(https?|elasticsearch|opensearch|loki|splunk|otlp|\w+\+https?):/i;
const LOGIN = /^(\s*[\w+]+:\/\/)(?:([^:/?]*)(:[^?]*)?@)?/;
const VARIABLE = /^:?\$\{\w+\}$/;

export const usesTls = (address = ''): boolean => TLS.test(address);

export const usesHttp = (address = ''): boolean => HTTP.test(address);

/** Until another scheme is typed, the form is that for syslog. */
export const isSyslog = (address = ''): boolean => !/^\s*(?!udp:|tcp:|tls:)([\w+]+:\/\/|\$\{)/i.test(address);

/** A `${NAME}` is left for the engine to fill in. */
export function withPassword(address: string, password: string | undefined): string {
  if (password === undefined) return address;
  const encoded = VARIABLE.test(password) ? password : encodeURIComponent(password);
  return address.replace(LOGIN, (_all, scheme: string, user = '') => `${scheme}${user}:${encoded}@`);
}

/** The address as the dialog offers it again. In Splunk's, the user is the token. */
export function withoutPassword(address = ''): string {
  const withoutLogin = address.replace(LOGIN, (all, scheme: string, user = '', password = '') => {
    if (VARIABLE.test(password || user)) return all;
    return user === '' || /splunk/i.test(scheme) ? scheme : `${scheme}${user}@`;
  });
  // A broker's `key` routes its messages, and is no secret.
  if (/^\s*(kafka|amqp)/i.test(address)) return withoutLogin;
  return withoutLogin.replace(/([?&][^=&]*(?:token|password|secret|key|sig)=)(?!\$\{)[^&]*/gi, '$1');
}
