/* The functions that JavaScript calls to decompress. It owns each decoder's state, as an array that it never reads. */
#include "../decode/inflate.h"
#include "calls.h"

/* inflaterBytes() */
static napi_value inflater_bytes(napi_env env, napi_callback_info info) {
  Call call = begin_call(env, info);
  return count_result(&call, sizeof(Inflater));
}

/* inflateBlock(state, input, output, historyStart, outputLimit, positions) */
static napi_value inflate_call(napi_env env, napi_callback_info info) {
  Call call = begin_call(env, info);
  Inflater *inflater = buffer_argument(&call, 0, napi_uint32_array, sizeof(Inflater) / sizeof(uint32_t));
  size_t length, capacity;
  const uint8_t *input = array_argument(&call, 1, napi_uint8_array, &length);
  uint8_t *output = array_argument(&call, 2, napi_uint8_array, &capacity);
  const size_t limit = number_argument(&call, 4, (double)capacity - INFLATE_SLACK_BYTES);
  const size_t start = number_argument(&call, 3, (double)limit);
  uint32_t *positions = buffer_argument(&call, 5, napi_uint32_array, 2);
  if (!call.valid || positions[0] > 8 * (uint64_t)length || length > UINT32_MAX / 8 || positions[1] < start ||
      positions[1] > capacity)
    return throw_bad_argument(&call);
  InflateBuffers buffers = {input, length, positions[0], output + start, positions[1] - start, limit - start};
  const InflateStatus status = inflate_block(inflater, &buffers);
  positions[0] = (uint32_t)buffers.bit, positions[1] = (uint32_t)(start + buffers.written);
  return count_result(&call, status);
}

void export_decode_calls(napi_env env, napi_value exports, State *state) {
  const napi_property_descriptor functions[] = {
      EXPORT("inflaterBytes", inflater_bytes, state),
      EXPORT("inflateBlock", inflate_call, state),
  };
  napi_define_properties(env, exports, sizeof functions / sizeof *functions, functions);
}
