"""aiosmtpd on a free loopback port. Prints the port, then a line of JSON for each login and each mail."""
import asyncio
import email
import email.policy
import json
import logging
import ssl
import sys
import warnings

from aiosmtpd.smtp import SMTP, AuthResult

settings = json.loads(sys.argv[1])
logging.disable()
warnings.simplefilter("ignore")


def tell(**event):
    print(json.dumps(event), flush=True)


def is_encrypted(server):
    return server.transport.get_extra_info("ssl_object") is not None


def authenticate(server, _session, _envelope, _mechanism, login):
    tell(login=login.login.decode(), encrypted=is_encrypted(server))
    if login.password.decode() == settings["password"]:
        return AuthResult(success=True)
    # A careless server, which quotes what it was sent.
    return AuthResult(success=False, handled=False, message=f"535 5.7.8 {login.password.decode()} is wrong")


greylisted = set()


class Mailbox:
    async def handle_RCPT(self, _server, _session, envelope, address, _options):
        if address.startswith("nobody@"):
            return "550 No such user"
        if address.startswith("later@") and address not in greylisted:
            greylisted.add(address)
            return "450 Come again"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, _session, envelope):
        mail = email.message_from_bytes(envelope.content, policy=email.policy.default)
        headers = {name.lower(): str(value) for name, value in mail.items()}
        body = mail.get_content().replace("\r\n", "\n")
        tell(to=envelope.rcpt_tos, headers=headers, body=body, encrypted=is_encrypted(server))
        return "250 OK"


async def main():
    context = None
    if "tls" in settings:
        context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
        context.load_cert_chain(settings["cert"], settings["key"])

    def session():
        return SMTP(
            Mailbox(),
            hostname="test",
            tls_context=context if settings.get("tls") == "starttls" else None,
            authenticator=authenticate,
            auth_required="password" in settings,
            # It would take a password in the clear, so only the client can prevent that.
            auth_require_tls=False,
        )

    loop = asyncio.get_running_loop()
    server = await loop.create_server(session, "127.0.0.1", 0, ssl=context if settings.get("tls") == "smtps" else None)
    print(server.sockets[0].getsockname()[1], flush=True)
    # Ends with the test's process.
    await loop.run_in_executor(None, sys.stdin.read)


asyncio.run(main())
