/// \file
/// Derivatives in time along a circular orbit, from the values at a lane-full of its points.
#pragma once

#include <array>

#include <ssf/numerics/detail/series/taylor_series.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// On a circular orbit a series in the ComovingChart depends on time only through chi. If the lanes
/// hold the midpoints of [0, pi/2], symmetry gives it at N = 4 lane_count<T> even points of the
/// circle: u changes sign with chi, and v with chi -> chi + pi. Its trigonometric interpolant has
///
///     f'(chi_i) = Sum_(j != i) (-1)^(i - j) cot((chi_i - chi_j)/2) f(chi_j)/2:
///
/// Trefethen, Spectral Methods in MATLAB (2000), program 4. So no series in time is needed, at the
/// price of the harmonics from N/2 on.
template <Real T>
class Collocation {
  using V = Lanes<T>;
  static constexpr int quarter = lane_count<T>;

 public:
  [[gnu::cold]] explicit Collocation(const V& chi_rate) {
    const auto weight = [](int j) {
      return make_lanes<T>([j](int i) {
        const T half_angle = pi<T>() * ratio<T>(i - j, 4 * quarter);
        return i == j ? T(0) : T(T((i - j) % 2 == 0 ? 1 : -1) / (2 * tan(half_angle)));
      });
    };
    for (int j = 0; j < quarter; ++j) {
      const std::array<V, 2> own{weight(j), weight(j + 2 * quarter)};
      const std::array<V, 2> mirrored{weight(-1 - j), weight(2 * quarter - 1 - j)};
      for (const int odd : {0, 1}) {
        const V first = own[0] + V(1 - 2 * odd) * mirrored[0];
        const V second = own[1] + V(1 - 2 * odd) * mirrored[1];
        weights_[odd][0][j] = chi_rate * (first + second);
        weights_[odd][1][j] = chi_rate * (first - second);
      }
    }
  }

  /// Adds the derivative of a form whose terms are constants. `parity` is 1 if its series changes
  /// sign when time is reversed, and else 0.
  void add_rate(Form<V>& out, const Form<V>& f, int parity) const {
    for_each_monomial(f.degree(), [&](const Monomial& m) {
      const std::array<V, quarter>& weights = weights_[(m.y + parity) % 2][m.z % 2];
      V sum = out[m][0];
      for (int j = 0; j < quarter; ++j) {
        sum += V(lane(f[m][0], j)) * weights[j];
      }
      out[m][0] = sum;
    });
  }

 private:
  /// By the parities under chi -> -chi and chi -> chi + pi, and by the lane that they multiply.
  std::array<std::array<std::array<V, quarter>, 2>, 2> weights_;
};

}  // namespace ssf::detail
