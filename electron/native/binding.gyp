{
  "targets": [
    {
      "target_name": "kerf",
      "sources": [
        "decode/inflate.c", "binding/decode-calls.c",
        "simd/kernels.c",
        "io/file-range.c", "io/mapping.c", "io/read-ahead.c",
        "matcher/block-run.c", "matcher/copy-lines.c", "matcher/field-prefilter.c", "matcher/match-lines.c",
        "matcher/parse-cache.c", "matcher/predicate-cache.c", "matcher/program.c", "matcher/timestamp-cache.c",
        "binding/addon.c", "binding/io-calls.c", "binding/matcher-calls.c"
      ],
      "defines": ["NAPI_VERSION=8", "NODE_API_NO_EXTERNAL_BUFFERS_ALLOWED"],
      "cflags": ["-O3", "-std=gnu11", "-Wall", "-Wextra", "-fvisibility=hidden"],
      # The SIGBUS handler must outlive the worker that loaded the addon.
      "ldflags": ["-Wl,-z,nodelete"],
      "xcode_settings": { "OTHER_CFLAGS": ["-O3", "-std=gnu11", "-fvisibility=hidden"] }
    }
  ]
}
