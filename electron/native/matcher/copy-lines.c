#include "copy-lines.h"

#include "../simd/escape-sequence.h"
#include "../simd/intrinsics.h"

/* Texts are copied so many bytes at a time, which may read and write that far past their ends. */
#define STRIDE 16
#define MAX_TEXT_BYTES (1 << 20)

/* Copies a stride, and returns how many of its bytes come before the first `stop`. */
static inline size_t copy_stride(const uint8_t *from, uint8_t *into, uint8_t stop) {
#if defined(KERF_X64)
  const __m128i text = _mm_loadu_si128((const __m128i *)from);
  _mm_storeu_si128((__m128i *)into, text);
  return lowest_bit((unsigned)_mm_movemask_epi8(_mm_cmpeq_epi8(text, _mm_set1_epi8((char)stop))) | 1u << STRIDE);
#elif defined(KERF_ARM64)
  const uint8x16_t text = vld1q_u8(from);
  vst1q_u8(into, text);
  const uint8x8_t nibbles = vshrn_n_u16(vreinterpretq_u16_u8(vceqq_u8(text, vdupq_n_u8(stop))), 4);
  const uint64_t mask = vget_lane_u64(vreinterpret_u64_u8(nibbles), 0);
  return mask ? lowest_bit(mask) / 4 : STRIDE;
#else
  size_t count = 0;
  for (; count < STRIDE && from[count] != stop; count++) into[count] = from[count];
  return count;
#endif
}

/* Copies up to the first `stop`, and returns how many bytes that is. */
static inline size_t copy_until(const uint8_t *from, size_t length, uint8_t *into, uint8_t stop) {
  for (size_t done = 0; done < length; done += STRIDE) {
    const size_t count = copy_stride(from + done, into + done, stop);
    if (count < STRIDE) return done + count < length ? done + count : length;
  }
  return length;
}

static size_t copy_without_sequences(const uint8_t *text, size_t length, uint8_t *into) {
  size_t written = 0;
  for (size_t at = 0; at < length;) {
    const size_t count = copy_until(text + at, length - at, into + written, ESCAPE);
    written += count, at += count;
    if (at < length) at = end_of_sequence(text, at, length);
  }
  return written;
}

static int hex_digit(uint8_t byte) {
  return (uint8_t)(byte - '0') < 10 ? byte - '0' : (uint8_t)((byte | 32) - 'a') < 6 ? (byte | 32) - 'a' + 10 : 256;
}

/* The ASCII character that the escape at `*at` stands for, which is then passed; 0 for any other. */
static inline uint8_t read_escape(const uint8_t *text, size_t *at, size_t length) {
  static const uint8_t CHARACTERS[256] = {
      ['"'] = '"', ['\\'] = '\\', ['/'] = '/', ['n'] = '\n', ['r'] = '\r', ['t'] = '\t', ['b'] = '\b', ['f'] = '\f'};
  const uint8_t *const escape = text + *at;
  *at += escape[1] == 'u' ? 6 : 2;
  if (*at > length) return 0;
  if (escape[1] != 'u') return CHARACTERS[escape[1]];
  const int code = 16 * hex_digit(escape[4]) + hex_digit(escape[5]);
  return escape[2] == '0' && escape[3] == '0' && code < 128 ? (uint8_t)code : 0;
}

/* `spare` has room for the text too. */
static size_t copy_unescaped(const uint8_t *text, size_t length, uint8_t *into, uint8_t *spare) {
  size_t written = 0;
  bool has_sequences = false;
  for (size_t at = 0; at < length;) {
    const size_t count = copy_until(text + at, length - at, into + written, '\\');
    written += count, at += count;
    if (at == length) break;
    const uint8_t character = read_escape(text, &at, length);
    if (character == 0 || (character == '\n' && at < length)) return 0;
    if (character == '\n')
      written -= written > 0 && into[written - 1] == '\r';
    else
      into[written++] = character;
    has_sequences |= character == ESCAPE;
  }
  return has_sequences ? copy_without_sequences(memcpy(spare, into, written), written, into) : written;
}

void copy_lines(const Texts *texts, uint8_t *into, size_t capacity, int32_t *breaks) {
  size_t used = 0;
  breaks[0] = -1;
  for (size_t line = 0; line < texts->count; line++) {
    const int64_t start = texts->spans[2 * line], end = texts->spans[2 * line + 1];
    const size_t room = capacity - used - (texts->count - line);
    if (start >= 0 && end > start && end - start <= MAX_TEXT_BYTES && (size_t)end + STRIDE <= texts->length &&
        2 * ((size_t)(end - start) + STRIDE) <= room) {
      const size_t length = (size_t)(end - start);
      uint8_t *const copy = into + used;
      const size_t written = texts->are_escaped
                                 ? copy_unescaped(texts->bytes + start, length, copy, copy + length + STRIDE)
                                 : copy_without_sequences(texts->bytes + start, length, copy);
      if (written > 0 && copy[0] != 0 && copy[0] != 0xef && copy[written - 1] != '\r') used += written;
    }
    breaks[line + 1] = (int32_t)used;
    into[used++] = '\n';
  }
}
