/// \file
/// The l-modes of the singular field at the particle, read off its local expansion.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <type_traits>
#include <vector>

#include <ssf/field/detail/channels.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/geodesic/phase.hpp>
#include <ssf/numerics/detail/errors.hpp>
#include <ssf/numerics/detail/series/power_series.hpp>
#include <ssf/numerics/detail/series/taylor_series.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/regularization/detail/comoving_chart.hpp>
#include <ssf/regularization/detail/inverse_square.hpp>
#include <ssf/regularization/detail/ring_average.hpp>
#include <ssf/regularization/detail/worldline.hpp>
#include <ssf/regularization/singular_field.hpp>

namespace ssf::detail {

/// l-mode = +-A (l + 1/2) + Sum_n D[n] mode_weight(l, n), with + from outside.
template <Real T>
struct SingularModes {
  Channels<T> A{};             ///< From outside.
  std::vector<Channels<T>> D;  ///< D[0] = B and D[n] = D_2n.
};

/// Sets out to F/s^least on the ray (u, v) = s (cos b, sin b) at t = xi = 0, as a series in s.
/// powers[m.index()] is the value of a monomial m in u and v at s = 1.
template <Arithmetic V>
void restrict_to_ray(PowerSeries<V>& out, const TaylorSeries<V>& f, int least,
                     const std::vector<V>& powers) {
  for (int k = 0; k < out.length(); ++k) {
    const int d = k + least;
    V sum(0);
    for (int j = 0; j <= d; ++j) {
      const Monomial m{0, d - j, j};
      sum += f[d][m][0] * powers[m.index()];
    }
    out[k] = sum;
  }
}

/// The mean over b of each channel of 1/sqrt(Q) at t = xi = 0. Only odd powers of s survive;
/// entry n multiplies s^(2n - 1). For a first-order operator X, and Q = s^2 Q', X Q = s (X Q)',
///
///     X (1/sqrt Q) = -(X Q)'/(2 s^2 Q'^(3/2)).
template <Real T>
std::vector<Channels<Lanes<T>>> ring_means(const ComovingChart<T>& chart,
                                           const TaylorSeries<Lanes<T>>& field,
                                           const PlaneMetric<T>& sphere, int order, int used) {
  using V = Lanes<T>;
  const int length = 2 * order + 2;
  Channels<TaylorSeries<V>> applied;
  Form<V> scratch;
  for (int c = channel::t; c < used; ++c) {
    for (int d = 0; d <= length; ++d) {
      chart.channels[c].add_to(applied[c].emplace_back(d, 1), field, scratch);
    }
  }
  for (Form<V>& form : applied[channel::t]) {
    chart.collocate(form, field, 0);
  }

  Channels<V> zero;
  zero.fill(V(0));
  std::vector<Channels<V>> means(order + 1, zero);
  std::vector<V> powers(Monomial{0, 0, length + 1}.index() + 1, V(1));
  PowerSeries<V> q(length), xq(length);
  for (const RingNode<T>& node : ring_nodes(sphere, order)) {
    for (int d = 1; d <= length + 1; ++d) {
      for (int j = 0; j < d; ++j) {
        powers[Monomial{0, d - j, j}.index()] =
            node.cos * powers[Monomial{0, d - j - 1, j}.index()];
      }
      powers[Monomial{0, 0, d}.index()] = node.sin * powers[Monomial{0, 0, d - 1}.index()];
    }
    restrict_to_ray(q, field, 2, powers);
    const PowerSeries<V> value = PowerSeries<V>(length, node.weight) / square_root(q);
    const PowerSeries<V> slope = V(ratio<T>(-1, 2)) * value / q;
    for (int n = 0; n <= order; ++n) {
      means[n][channel::field] += value[2 * n];
    }
    for (int c = channel::t; c < used; ++c) {
      restrict_to_ray(xq, applied[c], 1, powers);
      for (int n = 0; n <= order; ++n) {
        means[n][c] += product_term(xq, slope, 2 * n + 1);
      }
    }
  }
  return means;
}

/// The factor of the coefficient of s^(2k - 1) in D_2n. The chord w from the particle obeys
/// s = w/sqrt(1 - w^2/4), and the l-modes of w^(2n - 1) are (-4)^n (2n - 1)!!^2 mode_weight(l, n):
/// Detweiler, Messaritaki and Whiting, Phys. Rev. D 67, 104016 (2003).
template <Real T>
T chord_factor(int n, int k) {
  T factor(1);
  for (int j = 1; j <= n; ++j) {
    factor *= T(-4 * (2 * j - 1) * (2 * j - 1));
  }
  for (int j = 1; j <= n - k; ++j) {  // The binomial series of (1 - w^2/4)^(1/2 - k).
    factor *= ratio<T>(2 * (k + j) - 3, 8 * j);
  }
  return factor;
}

/// Appends the modes of the first `count` lanes of a Worldline of degree 2 order + 1. With M the
/// quadratic part of Q, m its block on the sphere, and g^(xi xi) = det m/det M,
///
///     A_r = -sqrt(det M)/det m = -1/sqrt(g^(xi xi) det m),     A_t = -A_r dr/dt,
///
/// which is the A of Barack and Ori, Phys. Rev. Lett. 90, 111101 (2003), in this chart.
template <Real T>
[[gnu::cold]] void append_singular_modes(std::vector<SingularModes<T>>& out,
                                         const KerrGeodesic<T>& orbit, const Worldline<T>& path,
                                         int count, ThetaScheme scheme) {
  using V = Lanes<T>;
  const int order = path.r.length() / 2 - 1;
  const ComovingChart<T> chart = comoving_chart(orbit.a(), orbit.x(), path, scheme);
  const TaylorSeries<V> field = inverse_square_field(chart, path.frozen);
  const Form<V>& quadratic = field[2];
  const PlaneMetric<T> sphere{quadratic[{0, 2, 0}][0], quadratic[{0, 1, 1}][0] / V(2),
                              quadratic[{0, 0, 2}][0]};
  const int used = channels_used(scheme);
  const std::vector<Channels<V>> means = ring_means(chart, field, sphere, order, used);
  const V radial = chart.spatial_inverse[0][0][0] / chart.sigma.at_origin()[0];
  const V a_r = V(-1) / (path.unit * path.unit * sqrt(radial * sphere.determinant()));

  const std::size_t first = out.size();
  for (int i = 0; i < count; ++i) {
    SingularModes<T>& modes = out.emplace_back();
    modes.A[channel::r] = lane(a_r, i);
    modes.A[channel::t] = -lane(a_r, i) * lane(path.r_rate[0], i);
    modes.D.resize(order + 1, Channels<T>{});
  }
  for (int n = 0; n <= order; ++n) {
    for (int c = 0; c < used; ++c) {
      V sum(0);
      for (int k = 0; k <= n; ++k) {
        sum += V(chord_factor<T>(n, k)) * means[k][c];
      }
      sum /= c == channel::t || c == channel::r ? V(path.unit * path.unit) : path.unit;
      for (int i = 0; i < count; ++i) {
        const T value = lane(sum, i);
        require(isfinite(value), "regularization parameters", "order", order,
                "lower: on this orbit the parameters overflow the scalar type");
        out[first + i].D[n][c] = value;
      }
    }
  }
}

/// The parameters through D_(2 order) at each point, lane_count<T> points at a time. The channels
/// that the scheme does not use are zero.
template <Real T>
std::vector<SingularModes<T>> singular_modes(const KerrGeodesic<T>& orbit,
                                             std::type_identity_t<std::span<const Phase<T>>> points,
                                             int order, ThetaScheme scheme) {
  require_between("regularization parameters", "order", order, 0, max_order);
  for (const Phase<T>& point : points) {
    require(isfinite(point.psi), "regularization parameters", "psi", point.psi, "finite");
    require(isfinite(point.chi), "regularization parameters", "chi", point.chi, "finite");
  }
  const bool stationary = orbit.e() == 0 && is_equatorial(orbit);
  const auto worldline = stationary ? frozen_worldline<T> : expand_worldline<T>;
  std::vector<SingularModes<T>> modes;
  modes.reserve(points.size());
  for (std::size_t first = 0; first < points.size(); first += lane_count<T>) {
    const std::size_t count = std::min<std::size_t>(lane_count<T>, points.size() - first);
    append_singular_modes(modes, orbit,
                          worldline(orbit, points.subspan(first, count), 2 * order + 1),
                          static_cast<int>(count), scheme);
  }
  return modes;
}

/// The same by Collocation, which is several times quicker and approximate. The orbit must be
/// circular, and the points the lane_count<T> midpoints of 0 < chi < pi/2.
template <Real T>
std::vector<SingularModes<T>> collocated_modes(
    const KerrGeodesic<T>& orbit, std::type_identity_t<std::span<const Phase<T>>> points, int order,
    ThetaScheme scheme) {
  std::vector<SingularModes<T>> modes;
  append_singular_modes(modes, orbit, frozen_worldline(orbit, points, 2 * order + 1), lane_count<T>,
                        scheme);
  return modes;
}

}  // namespace ssf::detail
