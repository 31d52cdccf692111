/* What differs between processors and compilers. */
#ifndef KERF_INTRINSICS_H
#define KERF_INTRINSICS_H

#include <stdint.h>
#include <string.h>

#if defined(__x86_64__) || defined(_M_X64)
#define KERF_X64
#include <immintrin.h>
#elif defined(__aarch64__) || defined(_M_ARM64)
#define KERF_ARM64
#include <arm_neon.h>
#endif

#ifdef _MSC_VER
#include <intrin.h>
#define TARGET_AVX2
#define TARGET_AVX512
#define ALWAYS_INLINE __forceinline
#define NEVER_INLINE __declspec(noinline)
#define INLINE_ALL
#define PREFETCH(address) ((void)(address))
static inline unsigned lowest_bit(uint64_t mask) {
  unsigned long index;
  _BitScanForward64(&index, mask);
  return index;
}
#else
#define TARGET_AVX2 __attribute__((target("avx2")))
#define TARGET_AVX512 __attribute__((target("avx512bw")))
#define ALWAYS_INLINE inline __attribute__((always_inline))
#define NEVER_INLINE __attribute__((noinline))
#define INLINE_ALL __attribute__((flatten))
#define PREFETCH(address) __builtin_prefetch(address)
#define lowest_bit(mask) ((unsigned)__builtin_ctzll(mask))
#endif

static inline uint64_t load_u64(const uint8_t *bytes) {
  uint64_t value;
  memcpy(&value, bytes, sizeof value);
  return value;
}

static inline unsigned load_u16(const uint8_t *bytes) { return bytes[0] | (unsigned)bytes[1] << 8; }

#endif
