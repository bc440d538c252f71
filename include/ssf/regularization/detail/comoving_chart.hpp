/// \file
/// The Kerr metric as Taylor series in coordinates that move with the particle.
#pragma once

#include <array>
#include <optional>
#include <span>

#include <ssf/field/detail/channels.hpp>
#include <ssf/geodesic/detail/horizons.hpp>
#include <ssf/geodesic/detail/metric_functions.hpp>
#include <ssf/numerics/detail/series/power_series.hpp>
#include <ssf/numerics/detail/series/sparse_series.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/regularization/detail/collocation.hpp>
#include <ssf/regularization/detail/worldline.hpp>

namespace ssf::detail {

namespace direction {
/// The derivatives in which the inverse metric is sparse: Boyer-Lindquist t, phi and r, and the
/// two coordinates on the sphere.
enum Index : int { t, phi, r, u, v, count };
}  // namespace direction

/// The functions in Sigma Box, which ComovingChart gives. X is a series in the chart, or a value
/// near its origin.
template <std::copyable X>
struct ChartMetric {
  X conformal;  ///< (1 + h)^2.
  X z2;         ///< cos^2 theta.
  X sigma;
  X delta;
  X tt, t_phi, phi_phi;  ///< Sigma g^AB.

  /// `mass` is in the unit of r, and k is the spin axis.
  template <Real T, std::copyable V, std::copyable K>
  static ChartMetric at(const Horizons<T>& hole, const V& mass, const X& r, const X& u, const X& v,
                        const X& one, const K& k_u, const V& k_v, const K& k_n) {
    const X h = V(ratio<T>(1, 4)) * (u * u + v * v);
    const X conformal = (h + V(1)) * (h + V(1));
    const X height = k_u * u + k_v * v + k_n * (one - h);
    const X z2 = height * height / conformal;
    const V a = V(hole.a) * mass;
    const V half_gap = V(T(hole.gap / 2)) * mass;
    const X delta = kerr_delta(r - mass, half_gap, V(-half_gap));
    const X ring = r * r + V(a * a);
    return {conformal,
            z2,
            kerr_sigma(r, a, z2),
            delta,
            -(V(a * a) * z2 + ring * ring / delta) + V(a * a),
            V(V(-2) * mass * a) * r / delta,
            V(-(a * a)) * one / delta};
  }
};

/// The coordinates are the time t and (xi, u, v), in the Worldline's units, with xi = r - r_p(t).
/// The pair (u, v) is stereographic, about the particle, in the moving OrbitalFrame: with
/// h = (u^2 + v^2)/4, the point on the unit sphere is (u along + v across + (1 - h) n)/(1 + h).
/// So the worldline is the time axis, and every rotation is a polynomial vector field:
///
///     J_along  = (1 + (u^2 - v^2)/4) d/du + (u v/2) d/dv,   J_across likewise with u <-> v
///     d/dphi   = sigma [k_v J_along - k_u J_across + k_n (u d/dv - v d/du)]
///     d/dt     = d/dt|chart - r_p' d/dxi - chi' J_along - precession d/dphi
///
/// where k = (-z_max sin chi, |x|, z_max cos chi) is the spin axis in that frame. Then the wave
/// operator, Eq. (21) of Warburton (2014), is
///
///     Sigma Box = d/dr Delta d/dr + (1 + h)^2 (d2/du2 + d2/dv2) - (a^2/Delta) d2/dphi2
///                 + [a^2 sin^2 theta - (r^2 + a^2)^2/Delta] d2/dt2 - (4 M a r/Delta) d2/dt dphi.
template <Real T>
struct ComovingChart {
  using V = Lanes<T>;
  using Operator = SeriesOperator<V>;
  template <std::semiregular X>
  using PerDirection = std::array<X, direction::count>;
  using Matrix = std::array<std::array<PowerSeries<V>, 3>, 3>;

  PerDirection<Operator> derivative;                    ///< d/dx^A for each direction A.
  PerDirection<PerDirection<Operator>> inverse_metric;  ///< Multiplication by Sigma g^AB.
  Operator sphere_laplacian;                            ///< The term of Sigma Box in u and v.
  SparseSeries<V> sigma;                                ///< Sigma = r^2 + a^2 cos^2 theta.
  /// Sigma times the (xi, u, v) block of the inverse metric, on the worldline.
  Matrix spatial_inverse;
  /// Each channel's operator; that of the field itself is left empty.
  Channels<Operator> channels;
  /// If the worldline is frozen and inclined, this completes d/dt.
  std::optional<Collocation<T>> collocation{};

  /// Adds what the operators of d/dt lack, at the degree of out. See Collocation::add_rate().
  void collocate(Form<V>& out, std::span<const Form<V>> forms, int parity) const {
    for (const Form<V>& f : forms) {
      if (collocation && f.degree() == out.degree()) {
        collocation->add_rate(out, f, parity);
      }
    }
  }
};

/// The chart through the total degree of the worldline's series.
template <Real T>
[[gnu::cold]] ComovingChart<T> comoving_chart(const T& spin, const T& x, const Worldline<T>& path,
                                              ThetaScheme scheme) {
  using V = Lanes<T>;
  using Series = SparseSeries<V>;
  using Operator = SeriesOperator<V>;
  using Vector = std::array<Series, 3>;  // Components along xi, u and v.
  const int degree = path.r.length() - 1;
  const Series zero(degree);
  const Series one(degree, V(1));
  const auto along_vector = [&](const Vector& w, const Series& in_time) {
    return Operator({{in_time, {{}, 1}},
                     {w[0], {space_axes[0]}},
                     {w[1], {space_axes[1]}},
                     {w[2], {space_axes[2]}}});
  };

  const Series u(degree, V(1), space_axes[1]);
  const Series v(degree, V(1), space_axes[2]);
  const V quarter(ratio<T>(1, 4));
  const Series stretch = quarter * (u * u - v * v);
  const Series shear = (quarter + quarter) * (u * v);
  const Vector along{zero, one + stretch, shear};
  const Vector across{zero, shear, one - stretch};

  const OrbitalFrame<T> frame(x, T(0));
  const V handedness(frame.sign_x);
  const Series k_u = V(T(-frame.z_max)) * Series(path.sin_chi);
  const V k_v(frame.abs_x);
  const Series k_n = V(frame.z_max) * Series(path.cos_chi);
  const Vector phi{zero, handedness * (k_v * along[1] - k_u * across[1] - k_n * v),
                   handedness * (k_v * along[2] - k_u * across[2] + k_n * u)};
  const Series back = -Series(path.chi_rate);
  const Series precession(path.precession);
  const Vector time{-Series(path.r_rate), back * along[1] - precession * phi[1],
                    back * along[2] - precession * phi[2]};
  const Series r = Series(path.r) + Series(degree, V(1), space_axes[0]);
  const auto g =
      ChartMetric<Series>::at(Horizons<T>(spin), V(V(1) / path.unit), r, u, v, one, k_u, k_v, k_n);
  const auto block = [&](int i, int j) {
    const auto pair = [&](const Vector& p, const Vector& q) {
      return p[i].at_origin() * q[j].at_origin();
    };
    const Series& diagonal = i != j ? zero : i == 0 ? g.delta : one;
    return diagonal.at_origin() + g.tt.at_origin() * pair(time, time) +
           g.t_phi.at_origin() * (pair(time, phi) + pair(phi, time)) +
           g.phi_phi.at_origin() * pair(phi, phi);
  };
  const auto row = [&](int i) { return std::array{block(i, 0), block(i, 1), block(i, 2)}; };

  ComovingChart<T> chart{
      .derivative = {along_vector(time, one), along_vector(phi, zero),
                     along_vector({one, zero, zero}, zero), along_vector({zero, one, zero}, zero),
                     along_vector({zero, zero, one}, zero)},
      .inverse_metric = {},
      .sphere_laplacian = Operator({{g.conformal, {{0, 2, 0}}}, {g.conformal, {{0, 0, 2}}}}),
      .sigma = g.sigma,
      .spatial_inverse = {row(0), row(1), row(2)},
      .channels = {}};
  auto& metric = chart.inverse_metric;
  metric[direction::t][direction::t] = Operator(g.tt);
  metric[direction::t][direction::phi] = metric[direction::phi][direction::t] = Operator(g.t_phi);
  metric[direction::phi][direction::phi] = Operator(g.phi_phi);
  metric[direction::r][direction::r] = Operator(g.delta);
  metric[direction::u][direction::u] = metric[direction::v][direction::v] = Operator(g.conformal);

  if (path.frozen && frame.z_max > 0) {
    chart.collocation.emplace(path.chi_rate[0]);
  }

  chart.channels[channel::t] = chart.derivative[direction::t];
  chart.channels[channel::r] = chart.derivative[direction::r];
  chart.channels[channel::along] = along_vector(along, zero);
  chart.channels[channel::across] = along_vector(across, zero);
  if (scheme == ThetaScheme::window) {
    // The chart is conformal, so sin theta d/dtheta is d/dphi turned through a right angle.
    const Vector theta{zero, handedness * phi[2], -handedness * phi[1]};
    const Series sin2 = one - g.z2;
    chart.channels[channel::window1] = along_vector(theta, zero);
    chart.channels[channel::window3] = along_vector({zero, sin2 * theta[1], sin2 * theta[2]}, zero);
  }
  return chart;
}

}  // namespace ssf::detail
