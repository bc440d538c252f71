/// \file
/// The inclination x of the orbit that has a given Lz or a given angle iota.
#pragma once

#include <functional>
#include <string_view>

#include <ssf/geodesic/constants.hpp>
#include <ssf/geodesic/orbit_parameters.hpp>
#include <ssf/numerics/errors.hpp>
#include <ssf/numerics/lanes.hpp>
#include <ssf/numerics/roots.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// cos iota = Lz/sqrt(Lz^2 + Q).
template <Real T>
T iota_of(const T& x, const Constants<T>& constants) {
  return atan2(sqrt(constants.carter), x * constants.total);
}

/// The largest x at which a quantity has the wanted value. The orbit with x = 1 must exist. Orbits
/// exist from there down to x = -1 or to a light ring, where Lz diverges.
template <Real T>
T find_inclination(const OrbitParameters<T>& orbit, std::string_view name, const T& wanted,
                   const std::function<T(const T&, const Constants<T>&)>& quantity) {
  constexpr int steps = 64;
  const auto constants = [&](const T& x) {
    return constants_of<T>({orbit.a, orbit.p, orbit.e, x});
  };
  const auto value = [&](const T& x) { return quantity(x, constants(x).value()); };
  const auto exists = [&](const T& x) { return constants(x).has_value(); };
  const T last = exists(T(-1)) ? T(-1) : T(find_edge(exists, T(1), T(-1)) + 1024 * epsilon<T>());
  const auto hits = [&](const T& x) {
    return abs(value(x) - wanted) <= 4 * epsilon<T>() * abs(wanted);
  };
  for (const T& x : {T(1), T(0), T(-1)}) {
    if (x >= last && hits(x)) {
      return x;
    }
  }
  T above(1);
  T least = value(above);
  T most = least;
  for (int i = 1; i <= steps && last < 1; ++i) {
    const T x = i == steps ? last : T(1 + (last - 1) * ratio<T>(i, steps));
    least = smaller(least, value(x));
    most = larger(most, value(x));
    if (least <= wanted && wanted <= most) {
      return find_root<T>([&](const T& y) -> T { return value(y) - wanted; }, x, above, T(0));
    }
    above = x;
  }
  refuse("KerrGeodesic", name, wanted,
         "in [" + to_text(least) + ", " + to_text(most) + "] for an orbit with a = " +
             to_text(orbit.a) + ", p = " + to_text(orbit.p) + " and e = " + to_text(orbit.e));
}

}  // namespace ssf::detail
