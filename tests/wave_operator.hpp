// The Kerr wave operator by central differences, written out afresh from the metric.
#pragma once

#include <cmath>
#include <cstddef>
#include <vector>

#include <ssf/geodesic/four_vector.hpp>

#include "support.hpp"

namespace test {

template <ssf::Real T>
class Stencil {
 public:
  Stencil(const ssf::FourVector<T>& centre, const T& step) : centre_(centre), step_(step) {}

  /// The centre, its two neighbours along each axis, and the four corners in t and phi.
  [[nodiscard]] std::vector<ssf::FourVector<T>> events() const {
    using Event = ssf::FourVector<T>;
    std::vector<Event> all{centre_};
    for (const auto axis : {&Event::t, &Event::r, &Event::theta, &Event::phi}) {
      for (const int sign : {1, -1}) {
        all.emplace_back(centre_).*axis += T(sign) * step_;
      }
    }
    for (const int later : {1, -1}) {
      for (const int ahead : {1, -1}) {
        all.emplace_back(centre_).t += T(later) * step_;
        all.back().phi += T(ahead) * step_;
      }
    }
    return all;
  }

  [[nodiscard]] T derivative(const std::vector<T>& f, std::size_t axis) const {
    return (f[1 + 2 * axis] - f[2 + 2 * axis]) / (2 * step_);
  }

  [[nodiscard]] T second(const std::vector<T>& f, std::size_t axis) const {
    return (f[1 + 2 * axis] - 2 * f[0] + f[2 + 2 * axis]) / (step_ * step_);
  }

  [[nodiscard]] T box(const std::vector<T>& f, const T& a) const {
    using std::cos, std::sin;
    const T& r = centre_.r;
    const T s = sin(centre_.theta);
    const T c = cos(centre_.theta);
    const T delta = r * r - 2 * r + a * a;
    const T ring = r * r + a * a;
    const T mixed = (f[9] - f[10] - f[11] + f[12]) / (4 * step_ * step_);
    return ((a * a * s * s - ring * ring / delta) * second(f, 0) - 4 * a * r / delta * mixed +
            delta * second(f, 1) + 2 * (r - 1) * derivative(f, 1) + second(f, 2) +
            c / s * derivative(f, 2) + (1 / (s * s) - a * a / delta) * second(f, 3)) /
           (r * r + a * a * c * c);
  }

 private:
  ssf::FourVector<T> centre_;
  T step_;
};

}  // namespace test
