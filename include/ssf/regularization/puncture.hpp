/// \file
/// A local approximation to the singular field, and its effective source.
#pragma once

#include <algorithm>
#include <array>
#include <string_view>

#include <ssf/field/components.hpp>
#include <ssf/geodesic/detail/horizons.hpp>
#include <ssf/geodesic/detail/orbital_frame.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/numerics/detail/errors.hpp>
#include <ssf/numerics/detail/series/graded_number.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/regularization/detail/chart_point.hpp>
#include <ssf/regularization/detail/comoving_chart.hpp>
#include <ssf/regularization/detail/local_expansion.hpp>
#include <ssf/regularization/detail/polynomial_jet.hpp>
#include <ssf/regularization/detail/worldline.hpp>
#include <ssf/regularization/singular_field.hpp>

namespace ssf {

/// The puncture Phi^P = W/sqrt(S) on one slice of Boyer-Lindquist time, for the methods of Barack
/// and Golbourn, Phys. Rev. D 76, 044020 (2007), and Vega and Detweiler, Phys. Rev. D 77, 084008
/// (2008).
///
/// W and S are polynomials in r - r_p(t) and in stereographic coordinates on the sphere about the
/// particle. At order n their degrees are n - 1 and n + 1, so that Phi^P has the first n orders of
/// the singular field of Detweiler and Whiting. At a distance s from the particle it then differs
/// from that by O(s^(n - 1)), and the effective source is O(s^(n - 3)).
///
/// Evaluating it is safe from several threads.
template <Real T>
class Puncture {
 public:
  /// \param orbit Any geodesic. The particle is at orbit.at_time(t).
  /// \param t The time of the slice.
  /// \param order In [1, 2 max_order]. With 4 the effective source is continuous.
  /// \throws std::domain_error if the order is out of range or t is not finite.
  Puncture(const KerrGeodesic<T>& orbit, const std::type_identity_t<T>& t, int order = 4)
      : Puncture(orbit, orbit.at_time(t), checked_order(order)) {}

  /// The number of orders that it holds.
  [[nodiscard]] int order() const { return order_; }
  /// Where the particle is.
  [[nodiscard]] const FourVector<T>& particle() const { return particle_; }

  /// Whether the puncture exists at a point: outside the horizon, with S > 0. That holds near the
  /// particle, but not on it.
  [[nodiscard]] bool contains(const T& r, const T& theta, const T& phi) const {
    using std::isfinite;
    const T s = totals(s_, {particle_, frame_, r, theta, phi})[detail::jet::value];
    return r > hole_.outer && s > 0 && isfinite(s);
  }

  /// Phi^P and its covariant gradient.
  /// \throws std::domain_error unless contains() the point.
  [[nodiscard]] Components<T> at(const T& r, const T& theta, const T& phi) const {
    using std::sqrt;
    namespace jet = detail::jet;
    const detail::ChartPoint<T> point = checked_point(r, theta, phi);
    const detail::Jet<T> s = totals(s_, point);
    const detail::Jet<T> w = totals(w_, point);
    const T& unit = particle_.r;
    const T scale = 1 / (unit * sqrt(checked_s(s[jet::value])));
    const T half_ratio = w[jet::value] / (2 * s[jet::value]);
    const auto slope = [&](jet::Index a) -> T { return scale * (w[a] - half_ratio * s[a]); };
    return {scale * w[jet::value], slope(jet::t) / unit, slope(jet::r) / unit,
            point.u_theta * slope(jet::u) + point.v_theta * slope(jet::v), slope(jet::phi)};
  }

  /// -Box Phi^P, without its delta function: the source of the residual field Phi - Phi^P. It keeps
  /// its digits however close the point is. With E_S = grad S . grad S - 4 S and
  /// E_W = S Box W - grad S . grad W - (Box S - 6) W/2, whose low orders vanish,
  ///
  ///     Box (W/sqrt(S)) = (S E_W + 3 W E_S/4)/S^(5/2).
  ///
  /// \throws std::domain_error unless contains() the point. From order 4 on, it is 0 at the
  /// particle.
  [[nodiscard]] T effective_source(const T& r, const T& theta, const T& phi) const {
    using std::sqrt;
    namespace jet = detail::jet;
    const detail::ChartPoint<T> point = checked_point(r, theta, phi);
    if (order_ >= continuous_order && point.position == std::array<T, 3>{T(0), T(0), T(0)}) {
      return T(0);
    }
    const detail::Jet<Graded> s = graded(s_, point);
    const detail::Jet<Graded> w = graded(w_, point);
    const Graded one = monomial(0, T(1));
    const Graded radius = one + monomial(1, point.position[0]);
    const T mass = 1 / particle_.r;
    const auto g = detail::ChartMetric<Graded>::at(
        hole_, mass, radius, monomial(1, point.position[1]), monomial(1, point.position[2]), one,
        T(-frame_.z_max * frame_.sin_chi), frame_.abs_x, T(frame_.z_max * frame_.cos_chi));
    // Both of these hold a factor Sigma.
    const Graded s_t = g.tt * s[jet::t] + g.t_phi * s[jet::phi];
    const Graded s_phi = g.t_phi * s[jet::t] + g.phi_phi * s[jet::phi];
    const auto along_s = [&](const detail::Jet<Graded>& f) {
      return s_t * f[jet::t] + s_phi * f[jet::phi] + g.delta * (s[jet::r] * f[jet::r]) +
             g.conformal * (s[jet::u] * f[jet::u] + s[jet::v] * f[jet::v]);
    };
    const auto box = [&](const detail::Jet<Graded>& f) {
      return g.tt * f[jet::tt] + T(2) * (g.t_phi * f[jet::t_phi] + (radius - mass) * f[jet::r]) +
             g.phi_phi * f[jet::phi_phi] + g.delta * f[jet::rr] + g.conformal * f[jet::sphere];
    };
    const T e_s = (along_s(s) - T(4) * (g.sigma * s[jet::value])).from(order_ + 2);
    const T e_w = (s[jet::value] * box(w) - along_s(w) -
                   detail::ratio<T>(1, 2) * ((box(s) - T(6) * g.sigma) * w[jet::value]))
                      .from(order_);
    const T size = checked_s(s[jet::value].from(0));
    return -(e_w + 3 * w[jet::value].from(0) * (e_s / size) / 4) / size /
           (g.sigma.from(0) * sqrt(size) * detail::power(particle_.r, 3));
  }

 private:
  static constexpr std::string_view name = "Puncture";
  static constexpr int continuous_order = 4;
  using Graded = detail::GradedNumber<T, 2 * max_order + 2>;

  static int checked_order(int order) {
    detail::require_between(name, "order", order, 1, 2 * max_order);
    return order;
  }

  /// W needs two more degrees for its derivatives in time, and a rotation's terms have three.
  Puncture(const KerrGeodesic<T>& orbit, const GeodesicPoint<T>& event, int order)
      : Puncture(orbit, event, order,
                 detail::comoving_chart(
                     orbit.a(), orbit.x(),
                     detail::expand_worldline<T>(orbit, {&event.phase, 1}, std::max(order + 1, 3)),
                     ThetaScheme::rotation)) {}

  Puncture(const KerrGeodesic<T>& orbit, const GeodesicPoint<T>& event, int order,
           const detail::ComovingChart<T>& chart)
      : Puncture(orbit, event, order, chart, detail::LocalExpansion<T>(chart)) {}

  Puncture(const KerrGeodesic<T>& orbit, const GeodesicPoint<T>& event, int order,
           const detail::ComovingChart<T>& chart, const detail::LocalExpansion<T>& expansion)
      : order_(order),
        hole_(orbit.a()),
        particle_(event.position),
        frame_(orbit.x(), event.phase.chi),
        s_(chart, expansion.s(), order + 1),
        w_(chart, expansion.w(), order - 1) {}

  [[nodiscard]] detail::ChartPoint<T> checked_point(const T& r, const T& theta,
                                                    const T& phi) const {
    detail::require_outside_horizon(name, hole_, r, 0);
    return {particle_, frame_, r, detail::require_finite(name, "theta", theta),
            detail::require_finite(name, "phi", phi)};
  }

  static T checked_s(const T& s) {
    using std::isfinite;
    detail::require(s > 0 && isfinite(s), name, "S", s,
                    "positive: the point is on the particle, or too far from it");
    return s;
  }

  static detail::Jet<T> totals(const detail::PolynomialJet<T>& f,
                               const detail::ChartPoint<T>& point) {
    detail::Jet<T> sum;
    sum.fill(T(0));
    f.evaluate(point.position, [&](int /*degree*/, const detail::Jet<T>& terms) {
      for (int k = 0; k < detail::jet::count; ++k) {
        sum[k] += terms[k];
      }
    });
    return sum;
  }

  [[nodiscard]] Graded monomial(int degree, const T& value) const {
    Graded number(order_ + 2);
    number[degree] = value;
    return number;
  }

  [[nodiscard]] detail::Jet<Graded> graded(const detail::PolynomialJet<T>& f,
                                           const detail::ChartPoint<T>& point) const {
    detail::Jet<Graded> all;
    all.fill(Graded(order_ + 2));
    f.evaluate(point.position, [&](int degree, const detail::Jet<T>& terms) {
      for (int k = 0; k < detail::jet::count; ++k) {
        all[k][degree] += terms[k];
      }
    });
    return all;
  }

  int order_;
  detail::Horizons<T> hole_;
  FourVector<T> particle_;
  detail::OrbitalFrame<T> frame_;
  detail::PolynomialJet<T> s_;
  detail::PolynomialJet<T> w_;
};

}  // namespace ssf
