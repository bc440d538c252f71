/// \file
/// Where a point lies in the chart that moves with the particle.
#pragma once

#include <array>

#include <ssf/geodesic/detail/orbital_frame.hpp>
#include <ssf/geodesic/four_vector.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// The coordinates (xi, u, v) of ComovingChart, with xi in units of the particle's radius. They
/// keep their digits close to the particle.
template <Real T>
struct ChartPoint {
  std::array<T, 3> position;
  T u_theta;  ///< du/dtheta.
  T v_theta;

  ChartPoint(const FourVector<T>& particle, const OrbitalFrame<T>& frame, const T& r,
             const T& theta, const T& phi) {
    const T sin_step = sin(theta - particle.theta);
    const T cos_step = cos(theta - particle.theta);
    const T sin_turn = sin(phi - particle.phi);
    const T versine = 2 * square<T>(sin((phi - particle.phi) / 2));
    // The direction of the point along the particle's own, theta-hat and phi-hat, and its rate.
    const auto direction = [&](const T& sine, const T& outward, const T& southward) {
      const T south = southward - sine * frame.cos_theta * versine;
      const T east = frame.sign_x * sine * sin_turn;
      return std::array<T, 3>{outward - sine * frame.sin_theta * versine,
                              frame.c * south + frame.s * east, frame.c * east - frame.s * south};
    };
    const std::array<T, 3> n = direction(sin(theta), cos_step, sin_step);
    const std::array<T, 3> rate = direction(cos(theta), -sin_step, cos_step);
    const T scale = 2 / (1 + n[0]);
    position = {(r - particle.r) / particle.r, scale * n[1], scale * n[2]};
    u_theta = scale * (rate[1] - position[1] * rate[0] / 2);
    v_theta = scale * (rate[2] - position[2] * rate[0] / 2);
  }
};

}  // namespace ssf::detail
