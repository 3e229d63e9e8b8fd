// The point where d rounded forms are zero, to well beyond a double, with an error bound.
// It needs fused multiply-adds, and no vectors.
#pragma once

#include "lanes/lanes.hpp"

namespace zerove {
namespace {

// A rough inverse; the caller checks how good. Small ones go by cofactors, without a branch.
template <int kDimension, int kMost>
[[gnu::always_inline]] inline void invert(double (&a)[kMost][kMost], int d,
                                          double (&out)[kMost][kMost]) {
  if constexpr (kDimension == 0) {
    // Gauss–Jordan. Each row takes the column of its largest entry.
    double right[kMost][kMost];
    int taken[kMost];
    for (int i = 0; i < d; ++i)
      for (int j = 0; j < d; ++j) right[i][j] = i == j, out[i][j] = 0;
    for (int i = 0; i < d; ++i) {
      int& column = taken[i] = 0;
      for (int j = 1; j < d; ++j)
        if (__builtin_fabs(a[i][j]) > __builtin_fabs(a[i][column])) column = j;
      const double scale = 1 / a[i][column];
      for (int j = 0; j < d; ++j) a[i][j] *= scale, right[i][j] *= scale;
      for (int k = 0; k < d; ++k) {
        const double factor = k == i ? 0 : a[k][column];
        for (int j = 0; j < d; ++j)
          a[k][j] -= factor * a[i][j], right[k][j] -= factor * right[i][j];
      }
    }
    for (int i = 0; i < d; ++i)
      for (int k = 0; k < d; ++k) out[taken[i]][k] = right[i][k];
  } else {
    constexpr int n = kDimension;
    auto at = [&](int i, int j) { return a[i % n][j % n]; };
    auto minor = [&](int i, int j, int k) {
      return __builtin_fma(at(i, j), at(i + 1, k), -at(i, k) * at(i + 1, j));
    };
#pragma GCC unroll 16
    for (int entry = 0; entry < n * n; ++entry) {
      const int i = entry / n, j = entry % n, r = i ^ 1, pair = (i & 2) ^ 2;
      const double sign = n % 2 == 0 && (i + j) % 2 ? -1 : 1;
      out[j][i] = sign * (n == 2   ? at(i + 1, j + 1)
                          : n == 3 ? minor(i + 1, j + 1, j + 2)
                                   : at(r, j + 1) * minor(pair, j + 2, j + 3) -
                                         at(r, j + 2) * minor(pair, j + 1, j + 3) +
                                         at(r, j + 3) * minor(pair, j + 1, j + 2));
    }
    double det = 0;
    for (int j = 0; j < n; ++j) det += a[0][j] * out[j][0];
    const double scale = 1 / det;
    for (auto& row : out)
      for (double& x : row) x *= scale;
  }
}

// One step of Newton's method, with the residual in pairs of doubles. R is a rough inverse of the
// normals A. If |I − R·A| ≤ α < 1/2, the true step is within 2·(α·|step| + |R|·|the residual's
// error|) of R·residual. A dimension of 0 is taken at run time.
template <int kDimension>
double solve_with(const double* const* forms, int given, double* out, double* rest) {
  constexpr int kMost = kDimension ? kDimension : FormSums::kMostDimension,
                kRows = FormBlock::kRows;
  constexpr double u = FormBlock::kRoundoff;
  const int d = kDimension ? kDimension : given, width = d + 1;
  auto high = [&](int i, int j) { return forms[i][j * kRows]; };
  auto abs = [](double x) { return __builtin_fabs(x); };

  double normals[kMost][kMost], inverse[kMost][kMost];
  for (int i = 0; i < d; ++i)
    for (int j = 0; j < d; ++j) normals[i][j] = high(i, 1 + j);
  invert<kDimension>(normals, d, inverse);

  double start[kMost], residual[kMost], slip[kMost], length = 1;
  for (int j = 0; j < d; ++j) {
    start[j] = 0;
    for (int i = 0; i < d; ++i) start[j] = __builtin_fma(-inverse[j][i], high(i, 0), start[j]);
    length += abs(start[j]);
  }
#pragma GCC unroll 4
  for (int i = 0; i < d; ++i) {
    // As in a layer's sums, an offset makes each gain exact.
    const double offset = 3.01 * forms[i][FormBlock::size_at(width)] * length;
    double sum = offset + high(i, 0), low = (offset - sum + high(i, 0)) + high(i, width);
    for (int j = 0; j < d; ++j) {
      const double next = __builtin_fma(high(i, 1 + j), start[j], sum);
      low += __builtin_fma(high(i, 1 + j), start[j], sum - next);
      low = __builtin_fma(high(i, width + 1 + j), start[j], low);
      sum = next;
    }
    residual[i] = (sum - offset) + low;
    slip[i] = forms[i][FormBlock::fine_at(width)] * length + (width + 2) * u * abs(residual[i]) +
              FormSums::slack(width) * offset;
  }

  // Sums stand in for maxima, as they keep a NaN.
  double step[kMost], alpha = 0, steps = 0, slips = 0;
#pragma GCC unroll 4
  for (int j = 0; j < d; ++j) {
    double own_alpha = 0, own_slips = 0;  // short chains of sums run side by side
    step[j] = 0;
#pragma GCC unroll 4
    for (int i = 0; i < d; ++i) {
      step[j] = __builtin_fma(-inverse[j][i], residual[i], step[j]);
      own_slips = __builtin_fma(abs(inverse[j][i]), slip[i], own_slips);
      double entry = -double(i == j);
      for (int k = 0; k < d; ++k) entry = __builtin_fma(inverse[j][k], high(k, 1 + i), entry);
      const double coarse = forms[i][FormBlock::coarse_at(width)];
      own_alpha += __builtin_fma(abs(inverse[j][i]), coarse, abs(entry));
    }
    steps += abs(step[j]), alpha += own_alpha, slips += own_slips;
  }
  for (int j = 0; j < d; ++j) {
    out[j] = start[j] + step[j];
    rest[j] = abs(start[j] - out[j] + step[j]);
  }
  return alpha < 0.49 ? 2.01 * ((alpha + (d * d + 4) * u) * steps + slips) : __builtin_inf();
}

double solve_forms(const double* const* forms, int d, double* out, double* rest) {
  return (d == 2   ? solve_with<2>
          : d == 3 ? solve_with<3>
          : d == 4 ? solve_with<4>
                   : solve_with<0>)(forms, d, out, rest);
}

}  // namespace
}  // namespace zerove
