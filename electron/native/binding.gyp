{
  "targets": [
    {
      "target_name": "kerf",
      "sources": [
        "addon.c", "file-calls.c", "program-calls.c",
        "blocks.c", "heads.c", "kernels.c", "learnt.c", "mapping.c", "program.c", "reader.c", "scouts.c",
        "sieve.c", "stamps.c", "verdicts.c"
      ],
      "defines": ["NAPI_VERSION=8", "NODE_API_NO_EXTERNAL_BUFFERS_ALLOWED"],
      "cflags": ["-O3", "-std=gnu11", "-Wall", "-Wextra", "-fvisibility=hidden"],
      # The SIGBUS handler must outlive the worker that loaded the addon.
      "ldflags": ["-Wl,-z,nodelete"],
      "xcode_settings": { "OTHER_CFLAGS": ["-O3", "-std=gnu11", "-fvisibility=hidden"] }
    }
  ]
}
