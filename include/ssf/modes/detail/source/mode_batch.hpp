/// \file
/// A lane-full of modes that share m.
#pragma once

#include <algorithm>
#include <cstdlib>

#include <ssf/modes/detail/source/source.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// `used` modes with every `n_step`-th n, or if that is 0 with every second kappa. Spare lanes
/// repeat the last.
template <Real T>
struct ModeBatch {
  int m;
  int used;
  int kappa_bound = 0;  ///< The largest |kappa|.
  int n_bound = 0;      ///< The largest |n|.
  Lanes<T> kappa{0};
  Lanes<T> n{0};
  Lanes<T> omega{0};
  Lanes<T> weight{0};  ///< 1 in the lanes that are used, and 0 in the rest.

  ModeBatch(const Source<T>& source, int order, int first_kappa, int first_n, int n_step, int count)
      : m(order), used(count) {
    for (int i = 0; i < lane_count<T>; ++i) {
      const int step = std::min(i, used - 1);
      const int own_kappa = first_kappa + (n_step == 0 ? 2 * step : 0);
      const int own_n = first_n + n_step * step;
      kappa_bound = std::max(kappa_bound, std::abs(own_kappa));
      n_bound = std::max(n_bound, std::abs(own_n));
      set_lane(kappa, i, T(own_kappa));
      set_lane(n, i, T(own_n));
      set_lane(omega, i, source.frequency(m, own_kappa, own_n));
      set_lane(weight, i, T(i < used ? 1 : 0));
    }
  }

  [[nodiscard]] T omega_bound() const { return lane_max<T>(abs(omega)); }
};

}  // namespace ssf::detail
