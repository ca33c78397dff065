#pragma once

#ifdef __SSE2__
#include <immintrin.h>
#endif

#include "sim/render/kernel/packet.h"

// Arithmetic on as many rays at once as this source file's instruction set holds. Every operation
// is exactly rounded and no lane affects another, so all instruction sets give the same bits. The
// unnamed namespace keeps each instruction set's copy apart.
namespace spokecity::kernel {
namespace {

#if defined(__AVX512BW__)
inline constexpr int lane_count = 16;
#elif defined(__AVX2__)
inline constexpr int lane_count = 8;
#else
inline constexpr int lane_count = 4;
#endif

using Floats = float __attribute__((vector_size(4 * lane_count)));
using Ints = std::int32_t __attribute__((vector_size(4 * lane_count)));
using HalfInts = std::int32_t __attribute__((vector_size(2 * lane_count)));
using Shorts = std::uint16_t __attribute__((vector_size(4 * lane_count)));

inline Floats all(float value) {
  return value - Floats{};
}
inline Ints all(std::int32_t value) {
  return value - Ints{};
}
inline Ints all(std::uint32_t value) {
  return all(static_cast<std::int32_t>(value));
}

inline Floats load(const float* from) {
  Floats values;
  __builtin_memcpy(&values, from, sizeof values);
  return values;
}
template <typename Word>
inline Ints load(const Word* from) {
  Ints values;
  __builtin_memcpy(&values, from, sizeof values);
  return values;
}
template <typename Word, typename Values>
inline void store(Word* to, Values values) {
  __builtin_memcpy(to, &values, sizeof values);
}

/// One bit for each lane of a comparison's result.
inline unsigned bits_of(Ints mask) {
#if defined(__AVX512BW__)
  return _mm512_movepi32_mask(reinterpret_cast<__m512i>(mask));
#elif defined(__AVX2__)
  return _mm256_movemask_ps(reinterpret_cast<__m256>(mask));
#elif defined(__SSE2__)
  return _mm_movemask_ps(reinterpret_cast<__m128>(mask));
#else
  return (mask[0] & 1) | (mask[1] & 2) | (mask[2] & 4) | (mask[3] & 8);
#endif
}
inline bool any(Ints mask) {
  return bits_of(mask) != 0;
}

inline Floats square_root(Floats x) {
#if defined(__AVX512BW__)
  return _mm512_maskz_sqrt_ps(0xffff, x);
#elif defined(__AVX2__)
  return _mm256_sqrt_ps(x);
#elif defined(__SSE2__)
  return _mm_sqrt_ps(x);
#else
  return Floats{__builtin_sqrtf(x[0]), __builtin_sqrtf(x[1]), __builtin_sqrtf(x[2]),
                __builtin_sqrtf(x[3])};
#endif
}

/// Plain loads: gather instructions are no faster on most processors, and much slower on some.
template <typename Values, typename Word>
inline Values look_up(const Word* table, Ints index) {
  Values values{};
#pragma GCC unroll 16
  for (int lane = 0; lane < lane_count; ++lane) values[lane] = table[index[lane]];
  return values;
}
inline Ints gather(const std::int32_t* table, Ints index) {
#if defined(__AVX512BW__)
  return reinterpret_cast<Ints>(_mm512_mask_i32gather_epi32(
      _mm512_setzero_si512(), 0xffff, reinterpret_cast<__m512i>(index), table, 4));
#else
  return look_up<Ints>(table, index);
#endif
}

/// The entries at each index and at the next.
template <typename Values>
struct Neighbours {
  Values first;
  Values second;
};

template <typename Values, typename Word>
inline Neighbours<Values> gather_neighbours(const Word* table, Ints index) {
#if defined(__AVX512BW__)
  // A gather's cost is in its count of elements, so each pair is read as one.
  const auto pairs = [table](HalfInts half) {
    return reinterpret_cast<Values>(_mm512_mask_i32gather_epi64(
        _mm512_setzero_si512(), 0xff, reinterpret_cast<__m256i>(half), table, 4));
  };
  const Values low = pairs(__builtin_shufflevector(index, index, 0, 1, 2, 3, 4, 5, 6, 7));
  const Values high = pairs(__builtin_shufflevector(index, index, 8, 9, 10, 11, 12, 13, 14, 15));
  return {
      __builtin_shufflevector(low, high, 0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30),
      __builtin_shufflevector(low, high, 1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29,
                              31)};
#elif defined(__AVX2__)
  // Each pair is read as one. The empty statement keeps the indices in memory, which is quicker to
  // read them from than a register.
  alignas(32) std::uint32_t indices[lane_count];
  store(indices, index);
  asm("" : "+m"(indices));
  const auto pair = [&](int lane) {
    long long both = 0;
    __builtin_memcpy(&both, table + indices[lane], sizeof both);
    return _mm256_castsi256_ps(_mm256_set1_epi64x(both));
  };
  const auto pairs = [&](int first) {
    return _mm256_blend_ps(_mm256_blend_ps(pair(first), pair(first + 1), 0xcc),
                           _mm256_blend_ps(pair(first + 4), pair(first + 5), 0xcc), 0xf0);
  };
  const __m256 low = pairs(0);
  const __m256 high = pairs(2);
  return {reinterpret_cast<Values>(_mm256_shuffle_ps(low, high, 0x88)),
          reinterpret_cast<Values>(_mm256_shuffle_ps(low, high, 0xdd))};
#else
  return {look_up<Values>(table, index), look_up<Values>(table + 1, index)};
#endif
}

/// These give `b` where `a` is not a number.
template <typename Values>
inline Values least(Values a, Values b) {
  return a < b ? a : b;
}
template <typename Values>
inline Values greatest(Values a, Values b) {
  return a > b ? a : b;
}
#if defined(__AVX2__) && !defined(__AVX512BW__)
inline Floats least(Floats a, Floats b) {
  return _mm256_min_ps(a, b);
}

inline Floats greatest(Floats a, Floats b) {
  return _mm256_max_ps(a, b);
}
#endif
#ifdef __AVX512BW__
// The compiler would make a comparison and a blend of each.
inline Floats least(Floats a, Floats b) {
  return _mm512_maskz_min_ps(0xffff, a, b);
}

inline Floats greatest(Floats a, Floats b) {
  return _mm512_maskz_max_ps(0xffff, a, b);
}
#endif

/// One bit for each lane where `a` is at most `b`.
inline unsigned bits_at_most(Floats a, Floats b) {
#ifdef __AVX512BW__
  return _mm512_cmp_ps_mask(a, b, _CMP_LE_OQ);
#else
  return bits_of(a <= b);
#endif
}

inline Floats clamped(Floats x, float low, float high) {
  return least(greatest(x, all(low)), all(high));
}
inline Floats saturated(Floats x) {
  return clamped(x, 0, 1);
}
inline Floats magnitude(Floats x) {
  return reinterpret_cast<Floats>(reinterpret_cast<Ints>(x) & 0x7fffffff);
}
inline Floats squared(Floats x) {
  return x * x;
}
inline Floats smooth_step(Floats x) {
  const Floats t = saturated(x);
  return t * t * (3.0F - 2.0F * t);
}

inline Ints truncated(Floats x) {
  return __builtin_convertvector(x, Ints);
}
inline Floats as_floats(Ints x) {
  return __builtin_convertvector(x, Floats);
}

/// What is left above the whole number below: from 0 to 1, even for what is not a number.
inline Floats fraction(Floats x) {
  const Floats rest = x - as_floats(truncated(x));
  return saturated(rest < 0.0F ? rest + 1.0F : rest);
}

/// A point, a direction or a colour in each lane.
struct Triple {
  Floats x;
  Floats y;
  Floats z;
};

inline Triple all(const float (&value)[3]) {
  return {all(value[0]), all(value[1]), all(value[2])};
}
inline Triple load(const float (&from)[3][packet_size], int at) {
  return {load(from[0] + at), load(from[1] + at), load(from[2] + at)};
}
inline void store(float (&to)[3][packet_size], int at, const Triple& value) {
  store(to[0] + at, value.x);
  store(to[1] + at, value.y);
  store(to[2] + at, value.z);
}

inline Triple operator+(const Triple& a, const Triple& b) {
  return {a.x + b.x, a.y + b.y, a.z + b.z};
}
inline Triple operator-(const Triple& a, const Triple& b) {
  return {a.x - b.x, a.y - b.y, a.z - b.z};
}
inline Triple operator*(const Triple& a, const Triple& b) {
  return {a.x * b.x, a.y * b.y, a.z * b.z};
}
inline Triple operator*(const Triple& a, Floats factor) {
  return {a.x * factor, a.y * factor, a.z * factor};
}
inline Floats dot(const Triple& a, const Triple& b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}
inline Triple cross(const Triple& a, const Triple& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
inline Triple normalized(const Triple& a) {
  return a * (1.0F / square_root(greatest(dot(a, a), all(1e-30F))));
}
inline Triple reflected(const Triple& direction, const Triple& normal) {
  return direction - normal * (2.0F * dot(direction, normal));
}
inline Triple choose(Ints mask, const Triple& a, const Triple& b) {
  return {mask ? a.x : b.x, mask ? a.y : b.y, mask ? a.z : b.z};
}
template <typename Values>
inline Values mix(const Values& a, const Values& b, Floats t) {
  return a + (b - a) * t;
}

/// A matrix, given by its rows, times a vector.
inline Triple through_rows(const float (&rows)[3][3], const Triple& v) {
  return {dot(all(rows[0]), v), dot(all(rows[1]), v), dot(all(rows[2]), v)};
}

inline Triple origin_of(const Rays& rays, int at) {
  return load(rays.origin, at);
}
inline Triple direction_of(const Rays& rays, int at) {
  return load(rays.direction, at);
}

}  // namespace
}  // namespace spokecity::kernel
