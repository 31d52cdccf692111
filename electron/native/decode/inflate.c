#include "inflate.h"

#include <stdbool.h>
#include <string.h>

enum { AT_HEADER, IN_STORED_BLOCK, IN_CODED_BLOCK };

/*
 * A table entry:  bits 0-7 the bits that the symbol takes, with its extra bits   8-11 the length of its code
 *                 12-15 its kind; none for a length or distance                  16-31 its value, or its subtable
 */
#define LITERAL 0x1000u
#define SUBTABLE 0x2000u
#define END_OF_BLOCK 0x4000u
#define INVALID 0x8000u
#define TOTAL_BITS(ENTRY) ((uint8_t)(ENTRY))
#define CODE_BITS(ENTRY) (((ENTRY) >> 8) & 15)
#define VALUE(ENTRY) ((ENTRY) >> 16)
#define LOW_BITS(BITS, COUNT) ((BITS) & (((uint64_t)1 << (COUNT)) - 1))

#define END_SYMBOL 256
#define CODE_LENGTH_SYMBOLS 19
#define CODE_LENGTH_ROOT_BITS 7
/* The fast loop loads eight bytes twice for each round. */
#define FAST_INPUT_BYTES 24

#ifdef __GNUC__
#define ALWAYS_INLINE static inline __attribute__((always_inline))
#else
#define ALWAYS_INLINE static inline
#endif

ALWAYS_INLINE uint64_t load_little_endian(const uint8_t *bytes) {
  uint64_t word;
  memcpy(&word, bytes, sizeof word);
#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
  word = __builtin_bswap64(word);
#endif
  return word;
}

/* At least 57 bits from `bit` on, with zeros beyond the input. */
static uint64_t peek(const InflateBuffers *buffers, uint64_t bit) {
  const size_t at = (size_t)(bit >> 3);
  if (at + 8 <= buffers->input_length) return load_little_endian(buffers->input + at) >> (bit & 7);
  uint8_t padded[8] = {0};
  if (at < buffers->input_length) memcpy(padded, buffers->input + at, buffers->input_length - at);
  return load_little_endian(padded) >> (bit & 7);
}

static bool is_beyond_input(const InflateBuffers *buffers, uint64_t bit) {
  return bit > (uint64_t)buffers->input_length * 8;
}

static unsigned take(const InflateBuffers *buffers, uint64_t *bit, unsigned count) {
  const uint64_t bits = peek(buffers, *bit);
  *bit += count;
  return (unsigned)LOW_BITS(bits, count);
}

/* These give a symbol's entry without its code. */
static uint32_t code_length_entry(unsigned symbol) { return symbol << 16; }

static uint32_t length_entry(unsigned symbol) {
  if (symbol < END_SYMBOL) return symbol << 16 | LITERAL;
  if (symbol == END_SYMBOL) return END_OF_BLOCK;
  if (symbol >= 285) return symbol == 285 ? 258u << 16 : INVALID;
  const unsigned index = symbol - 257, extra = index < 8 ? 0 : index / 4 - 1;
  return (3 + (index < 8 ? index : (4 + index % 4) << extra)) << 16 | extra;
}

static uint32_t distance_entry(unsigned symbol) {
  if (symbol >= 30) return INVALID;
  const unsigned extra = symbol < 4 ? 0 : symbol / 2 - 1;
  return (1 + (symbol < 4 ? symbol : (2 + symbol % 2) << extra)) << 16 | extra;
}

static unsigned reverse_code(unsigned code, unsigned length) {
  code = (code & 0x5555) << 1 | (code >> 1 & 0x5555);
  code = (code & 0x3333) << 2 | (code >> 2 & 0x3333);
  code = (code & 0x0f0f) << 4 | (code >> 4 & 0x0f0f);
  return ((code & 0xff) << 8 | code >> 8) >> (16 - length);
}

/* False unless the code is complete or empty. A block's own two codes may also be a single code of one bit. */
static bool build_table(uint32_t *table, unsigned root_bits, const uint8_t *lengths, unsigned symbols,
                        uint32_t (*entry_of)(unsigned)) {
  unsigned counts[MAX_CODE_BITS + 1] = {0}, next_codes[MAX_CODE_BITS + 1], longest = 0, code = 0;
  for (unsigned symbol = 0; symbol < symbols; symbol++) counts[lengths[symbol]]++;
  for (unsigned length = 1; length <= MAX_CODE_BITS; length++) {
    next_codes[length] = code *= 2;
    if ((code += counts[length]) > 1u << length) return false;
    if (counts[length] > 0) longest = length;
  }
  if (code < 1u << MAX_CODE_BITS && longest > (entry_of == code_length_entry ? 0u : 1u)) return false;

  const unsigned root_size = 1u << root_bits, subtable_size = 1u << (MAX_CODE_BITS - root_bits);
  for (unsigned index = 0; index < root_size; index++) table[index] = INVALID | 0x101;
  for (unsigned symbol = 0, used = root_size; symbol < symbols; symbol++) {
    const unsigned length = lengths[symbol];
    if (length == 0) continue;
    const unsigned reversed = reverse_code(next_codes[length]++, length);
    const uint32_t entry = entry_of(symbol) + length * 0x101;
    if (length <= root_bits) {
      for (unsigned index = reversed; index < root_size; index += 1u << length) table[index] = entry;
      continue;
    }
    uint32_t *const root = &table[reversed & (root_size - 1)];
    if (!(*root & SUBTABLE)) *root = used << 16 | SUBTABLE, used += subtable_size;
    for (unsigned index = reversed >> root_bits; index < subtable_size; index += 1u << (length - root_bits))
      table[VALUE(*root) + index] = entry;
  }
  return true;
}

ALWAYS_INLINE uint32_t look_up(const uint32_t *table, unsigned root_bits, uint64_t bits) {
  const uint32_t entry = table[LOW_BITS(bits, root_bits)];
  return entry & SUBTABLE ? table[VALUE(entry) + LOW_BITS(bits >> root_bits, MAX_CODE_BITS - root_bits)] : entry;
}

/* A length or a distance, with its extra bits. */
ALWAYS_INLINE size_t value_of(uint32_t entry, uint64_t bits) {
  return VALUE(entry) + (size_t)(LOW_BITS(bits, TOTAL_BITS(entry)) >> CODE_BITS(entry));
}

/* The functions that read a header return INFLATE_BLOCK_END for success. They may read beyond the input. */
static InflateStatus build_tables(Inflater *inflater, const uint8_t *lengths, unsigned length_symbols,
                                  unsigned distance_symbols) {
  if (lengths[END_SYMBOL] == 0) return INFLATE_NO_END_OF_BLOCK;
  if (!build_table(inflater->lengths, LENGTH_ROOT_BITS, lengths, length_symbols, length_entry))
    return INFLATE_BAD_LENGTH_SET;
  if (!build_table(inflater->distances, DISTANCE_ROOT_BITS, lengths + length_symbols, distance_symbols, distance_entry))
    return INFLATE_BAD_DISTANCE_SET;
  return INFLATE_BLOCK_END;
}

static InflateStatus use_fixed_codes(Inflater *inflater) {
  uint8_t lengths[LENGTH_SYMBOLS + DISTANCE_SYMBOLS];
  memset(lengths, 8, LENGTH_SYMBOLS);
  memset(lengths + 144, 9, END_SYMBOL - 144);
  memset(lengths + END_SYMBOL, 7, 280 - END_SYMBOL);
  memset(lengths + LENGTH_SYMBOLS, 5, DISTANCE_SYMBOLS);
  return build_tables(inflater, lengths, LENGTH_SYMBOLS, DISTANCE_SYMBOLS);
}

static InflateStatus read_dynamic_codes(Inflater *inflater, const InflateBuffers *buffers, uint64_t *bit) {
  static const uint8_t ORDER[CODE_LENGTH_SYMBOLS] = {16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15};
  const unsigned length_symbols = 257 + take(buffers, bit, 5);
  const unsigned distance_symbols = 1 + take(buffers, bit, 5);
  const unsigned stated = 4 + take(buffers, bit, 4), total = length_symbols + distance_symbols;
  if (length_symbols > 286 || distance_symbols > 30) return INFLATE_TOO_MANY_SYMBOLS;

  uint8_t lengths[LENGTH_SYMBOLS + DISTANCE_SYMBOLS] = {0};
  uint32_t table[1 << CODE_LENGTH_ROOT_BITS];
  for (unsigned i = 0; i < stated; i++) lengths[ORDER[i]] = (uint8_t)take(buffers, bit, 3);
  if (!build_table(table, CODE_LENGTH_ROOT_BITS, lengths, CODE_LENGTH_SYMBOLS, code_length_entry))
    return INFLATE_BAD_CODE_LENGTHS;
  for (unsigned count = 0; count < total;) {
    const uint32_t entry = table[LOW_BITS(peek(buffers, *bit), CODE_LENGTH_ROOT_BITS)];
    const unsigned symbol = VALUE(entry);
    *bit += TOTAL_BITS(entry);
    if (symbol < 16) {
      lengths[count++] = (uint8_t)symbol;
      continue;
    }
    const unsigned repeats = symbol == 18 ? 11 + take(buffers, bit, 7) : 3 + take(buffers, bit, symbol - 14);
    if ((symbol == 16 && count == 0) || repeats > total - count) return INFLATE_BAD_REPEAT;
    memset(lengths + count, symbol == 16 ? lengths[count - 1] : 0, repeats);
    count += repeats;
  }
  return build_tables(inflater, lengths, length_symbols, distance_symbols);
}

static InflateStatus read_stored_length(Inflater *inflater, const InflateBuffers *buffers, uint64_t *bit) {
  *bit = (*bit + 7) & ~(uint64_t)7;
  inflater->stored_bytes_left = take(buffers, bit, 16);
  return (inflater->stored_bytes_left ^ take(buffers, bit, 16)) == 0xffff ? INFLATE_BLOCK_END
                                                                          : INFLATE_BAD_STORED_LENGTH;
}

/* A header is read whole or not at all, so there is no state within one. */
static InflateStatus read_header(Inflater *inflater, InflateBuffers *buffers) {
  uint64_t bit = buffers->bit;
  inflater->is_last_block = take(buffers, &bit, 1);
  const unsigned type = take(buffers, &bit, 2);
  const InflateStatus status = type == 0   ? read_stored_length(inflater, buffers, &bit)
                               : type == 1 ? use_fixed_codes(inflater)
                               : type == 2 ? read_dynamic_codes(inflater, buffers, &bit)
                                           : INFLATE_BAD_BLOCK_TYPE;
  if (is_beyond_input(buffers, bit)) return INFLATE_NEEDS_INPUT;
  if (status != INFLATE_BLOCK_END) return status;
  buffers->bit = bit;
  inflater->part = type == 0 ? IN_STORED_BLOCK : IN_CODED_BLOCK;
  return status;
}

static InflateStatus copy_stored(Inflater *inflater, InflateBuffers *buffers) {
  while (inflater->stored_bytes_left > 0) {
    const size_t at = (size_t)(buffers->bit >> 3);
    if (buffers->written >= buffers->output_limit) return INFLATE_OUTPUT_FULL;
    if (at >= buffers->input_length) return INFLATE_NEEDS_INPUT;
    size_t count = inflater->stored_bytes_left;
    if (count > buffers->input_length - at) count = buffers->input_length - at;
    if (count > buffers->output_limit - buffers->written) count = buffers->output_limit - buffers->written;
    memcpy(buffers->output + buffers->written, buffers->input + at, count);
    buffers->written += count, buffers->bit += 8 * count, inflater->stored_bytes_left -= (uint32_t)count;
  }
  return INFLATE_BLOCK_END;
}

/* Writes up to 31 bytes more than the match. Most matches take one round, which spares a mispredicted branch. */
ALWAYS_INLINE void copy_match(uint8_t *out, size_t distance, size_t length) {
  const uint8_t *from = out - distance, *const end = out + length;
  if (distance >= 16) {
    do {
      memcpy(out, from, 16);
      memcpy(out + 16, from + 16, 16);
      out += 32, from += 32;
    } while (out < end);
  } else if (distance == 1) {
    memset(out, *from, length);
  } else {
    while (out < end) *out++ = *from++;
  }
}

/* Decodes while both buffers have room to spare, and stops before any symbol that is not a literal or a valid match. */
ALWAYS_INLINE void decode_fast(const Inflater *inflater, InflateBuffers *buffers) {
  if ((buffers->bit >> 3) + FAST_INPUT_BYTES + 8 > buffers->input_length) return;
  const uint8_t *in = buffers->input + (buffers->bit >> 3);
  const uint8_t *const in_limit = buffers->input + buffers->input_length - FAST_INPUT_BYTES;
  uint8_t *const start = buffers->output, *out = start + buffers->written;
  const uint8_t *const out_limit = start + buffers->output_limit;
  /* `count` of the bits are accounted for by `in`. Those above them are valid too, or zero. */
  uint64_t bits = 0;
  unsigned count = 0;
#define REFILL() (bits |= load_little_endian(in) << count, in += (63 - count) >> 3, count |= 56)
#define DROP(COUNT) (bits >>= (COUNT), count -= (COUNT))
  REFILL();
  DROP((unsigned)(buffers->bit & 7));
  /* The next entry is looked up before the refill and the copy, so that the processor can overlap them. */
  uint32_t entry = look_up(inflater->lengths, LENGTH_ROOT_BITS, bits);
  while (in < in_limit && out < out_limit) {
    REFILL();
    if (entry & LITERAL) {
      *out++ = (uint8_t)VALUE(entry);
      DROP(TOTAL_BITS(entry));
      entry = look_up(inflater->lengths, LENGTH_ROOT_BITS, bits);
      if (entry & LITERAL) {
        *out++ = (uint8_t)VALUE(entry);
        DROP(TOTAL_BITS(entry));
        entry = look_up(inflater->lengths, LENGTH_ROOT_BITS, bits);
        continue;
      }
      REFILL();
    }
    if (entry & (END_OF_BLOCK | INVALID)) break;
    const size_t length = value_of(entry, bits);
    const uint64_t rest = bits >> TOTAL_BITS(entry);
    const uint32_t distance_code = look_up(inflater->distances, DISTANCE_ROOT_BITS, rest);
    const size_t distance = value_of(distance_code, rest);
    if (distance_code & INVALID || distance > (size_t)(out - start)) break;
    /* A refill leaves all 64 bits valid and a match takes at most 48, so a whole code is left. */
    bits = rest >> TOTAL_BITS(distance_code);
    count -= TOTAL_BITS(entry) + TOTAL_BITS(distance_code);
    entry = look_up(inflater->lengths, LENGTH_ROOT_BITS, bits);
    copy_match(out, distance, length);
    out += length;
  }
  buffers->bit = (uint64_t)(in - buffers->input) * 8 - count;
  buffers->written = (size_t)(out - start);
}

#if defined(__GNUC__) && defined(__x86_64__) && !defined(_WIN32)
__attribute__((target("bmi2"))) static void decode_with_bmi2(const Inflater *inflater, InflateBuffers *buffers) {
  decode_fast(inflater, buffers);
}

static void decode_most(const Inflater *inflater, InflateBuffers *buffers) {
  if (__builtin_cpu_supports("bmi2")) decode_with_bmi2(inflater, buffers);
  else decode_fast(inflater, buffers);
}
#else
#define decode_most decode_fast
#endif

/* Checks every bound, for the symbols that the fast loop leaves. */
static InflateStatus decode_rest(const Inflater *inflater, InflateBuffers *buffers) {
  while (buffers->written < buffers->output_limit) {
    const uint64_t bits = peek(buffers, buffers->bit);
    const uint32_t entry = look_up(inflater->lengths, LENGTH_ROOT_BITS, bits);
    uint64_t end = buffers->bit + TOTAL_BITS(entry);
    if (is_beyond_input(buffers, end)) return INFLATE_NEEDS_INPUT;
    if (entry & INVALID) return INFLATE_BAD_LENGTH_CODE;
    if (entry & END_OF_BLOCK) return buffers->bit = end, INFLATE_BLOCK_END;
    if (entry & LITERAL) {
      buffers->output[buffers->written++] = (uint8_t)VALUE(entry);
    } else {
      const uint64_t rest = bits >> TOTAL_BITS(entry);
      const uint32_t distance_code = look_up(inflater->distances, DISTANCE_ROOT_BITS, rest);
      const size_t length = value_of(entry, bits), distance = value_of(distance_code, rest);
      if (is_beyond_input(buffers, end += TOTAL_BITS(distance_code))) return INFLATE_NEEDS_INPUT;
      if (distance_code & INVALID) return INFLATE_BAD_DISTANCE_CODE;
      if (distance > buffers->written) return INFLATE_TOO_FAR_BACK;
      copy_match(buffers->output + buffers->written, distance, length);
      buffers->written += length;
    }
    buffers->bit = end;
  }
  return INFLATE_OUTPUT_FULL;
}

InflateStatus inflate_block(Inflater *inflater, InflateBuffers *buffers) {
  InflateStatus status = inflater->part == AT_HEADER ? read_header(inflater, buffers) : INFLATE_BLOCK_END;
  if (status != INFLATE_BLOCK_END) return status;
  if (inflater->part == IN_STORED_BLOCK) {
    status = copy_stored(inflater, buffers);
  } else {
    decode_most(inflater, buffers);
    status = decode_rest(inflater, buffers);
  }
  if (status != INFLATE_BLOCK_END) return status;
  inflater->part = AT_HEADER;
  return inflater->is_last_block ? INFLATE_STREAM_END : INFLATE_BLOCK_END;
}
