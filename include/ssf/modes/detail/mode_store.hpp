/// \file
/// The amplitudes of all the modes of an orbit, kept so that the field can be summed anywhere.
#pragma once

#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/modes/detail/source/blend.hpp>
#include <ssf/numerics/detail/complex.hpp>
#include <ssf/numerics/detail/errors.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/parallel/detail/bytes.hpp>

namespace ssf::detail {

/// The amplitude of a normalised solution and a bound on its error, both over 2^exponent.
template <Real T>
struct StoredAmplitude {
  ComplexLanes<T> value;
  Lanes<T> error{0};
  std::array<int, lane_count<T>> exponent{};
};

/// A ModeBatch, and the amplitudes of its spheroidal indices. Those of spare lanes are zero.
template <Real T>
struct StoredBatch {
  int used = 0;
  Lanes<T> kappa{0};
  Lanes<T> n{0};
  Lanes<T> omega{0};
  std::vector<int> indices{};
  std::vector<PerSolution<StoredAmplitude<T>>> amplitudes{};

  void write(Bytes& bytes) const {
    append(bytes, used);
    append(bytes, indices);
    for_each_number(
        *this,
        [&](const Lanes<T>& x) {
          for (int i = 0; i < lane_count<T>; ++i) {
            append(bytes, T(lane(x, i)));
          }
        },
        [&](int x) { append(bytes, x); });
  }

  static StoredBatch read(ByteReader& reader) {
    StoredBatch batch;
    batch.used = reader.read<int>();
    batch.indices = reader.read<std::vector<int>>();
    batch.amplitudes.resize(batch.indices.size());
    for_each_number(
        batch, [&](Lanes<T>& x) { x = make_lanes<T>([&](int) { return reader.read<T>(); }); },
        [&](int& x) { x = reader.read<int>(); });
    return batch;
  }

  /// To or from an Archive.
  void transfer(auto& archive) {
    archive(used, indices);
    amplitudes.resize(indices.size());
    const auto lanes = [&](Lanes<T>& x) {
      for (int i = 0; i < lane_count<T>; ++i) {
        T number = lane(x, i);
        archive(number);
        set_lane(x, i, number);
      }
    };
    for_each_number(*this, lanes, [&](int& x) { archive(x); });
  }

 private:
  static void for_each_number(auto& batch, const auto& lanes, const auto& integer) {
    lanes(batch.kappa);
    lanes(batch.n);
    lanes(batch.omega);
    for (auto& both : batch.amplitudes) {
      for (const Homogeneous side : both_solutions) {
        lanes(both[side].value.re);
        lanes(both[side].value.im);
        lanes(both[side].error);
        for (auto& exponent : both[side].exponent) {
          integer(exponent);
        }
      }
    }
  }
};

/// The modes of one m >= 0.
template <Real T>
struct StoredOrder {
  std::vector<StoredBatch<T>> batches;
  /// By spheroidal index, a bound on the sum of the sizes that were left out, in the units of
  /// Round.
  std::vector<T> omitted;
};

/// The radii down to which Up, and up to which In, is meant to be used, both within the orbit's
/// own. Without them, only the waves at infinity and on the horizon are wanted.
template <Real T>
using Reach = std::optional<PerSolution<T>>;

/// About one over the monopole at a solution's boundary, against which the waves there are sized.
template <Real T>
T wave_unit(const KerrGeodesic<T>& orbit, Homogeneous side) {
  return side == Homogeneous::up ? T(1) : orbit.p();
}

/// How many indices have at most `capacity` modes, if these `indices` have `count`. The ranges of
/// l, m, k and n each grow at most in proportion.
inline int indices_within(std::size_t capacity, int indices, std::size_t count) {
  const double times = static_cast<double>(capacity) / static_cast<double>(count + 1);
  return static_cast<int>(indices * std::sqrt(std::sqrt(times)));
}

/// The modes up to a spheroidal index, by m.
template <Real T>
struct ModeStore {
  Reach<T> reach{};
  std::optional<int> only{};  ///< The one m that is solved, if not all are.
  std::vector<StoredOrder<T>> orders{};
  std::size_t mode_count = 0;
  bool tolerance_met = false;  ///< Whether the solver has measured that it is.
  /// The modes that a tolerance may ask for: 4 GB, at about ten numbers each.
  std::size_t capacity = 400000000 / sizeof(T);

  [[nodiscard]] int last() const { return static_cast<int>(orders.size()) - 1; }

  /// The last index that keeps within the capacity.
  [[nodiscard]] int room() const {
    const int first = only.value_or(0);
    return first - 1 + indices_within(capacity, last() - first + 1, mode_count);
  }
};

/// 2^(a + b) in each lane.
template <Real T>
Lanes<T> power_of_two(const std::array<int, lane_count<T>>& a,
                      const std::array<int, lane_count<T>>& b = {}) {
  return make_lanes<T>([&](int i) { return ldexp(T(1), a[i] + b[i]); });
}

/// The mode of any m from that of |m|. The field is real, so that of -m is the conjugate, and a
/// spherical harmonic adds the Condon-Shortley sign.
template <Real T>
std::complex<T> of_order(const Complex<T>& mode, int m, bool spherical) {
  const T sign(spherical && m < 0 && m % 2 != 0 ? -1 : 1);
  return {sign * mode.re, sign * T((m > 0 ? 1 : 0) - (m < 0 ? 1 : 0)) * mode.im};
}

/// Refuses a time beyond 1e9, at which the phases have too few digits left in their last turn.
template <Real T>
const T& require_time(std::string_view function, const T& t) {
  require(abs(t) <= T(1000000000), function, "t", t, "in [-1e9, 1e9]");
  return t;
}

template <Real T>
void require_angles(std::string_view function, const T& theta, const T& phi) {
  require(theta >= 0 && theta <= pi<T>(), function, "theta", theta, "in [0, pi]");
  require(abs(phi) <= T(1000000000), function, "phi", phi, "in [-1e9, 1e9]");
}

}  // namespace ssf::detail
