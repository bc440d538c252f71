/// \file
/// The equations of an orbit under the local force, as a succession of geodesics.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory>
#include <optional>
#include <utility>

#include <ssf/geodesic/detail/constants.hpp>
#include <ssf/geodesic/detail/rates.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/inspiral/detail/element_changes.hpp>
#include <ssf/inspiral/detail/sparse_table.hpp>
#include <ssf/numerics/detail/complex.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// The method of osculating geodesics: Gair, Flanagan, Drasco, Hinderer and Babak, Phys. Rev. D 83,
/// 044037 (2011). The force changes the velocity, and the elements change so that the position does
/// not. By Warburton (2014), Eqs. (36) to (38),
///
///     du_alpha/dtau = epsilon (F_alpha + u_alpha u.F)/mu,    dmu/dtau = -epsilon u.F.
///
/// The elements are regular on every orbit. In place of e and psi they are e exp(i (psi - w)) and
/// an angle w that turns as psi does on the geodesic. In place of phi they have the angle of the
/// node.
template <Real T>
class Osculating {
 public:
  /// Up to the mass, the state holds the change since the start over epsilon.
  enum Index : std::size_t { p, e_re, e_im, x, mass, w, chi, node, count };
  using State = std::array<T, count>;

  Osculating() = default;
  /// `acts` is 1 for each part of the force that does, and else 0.
  Osculating(std::shared_ptr<const SparseTable<T>> table, const OrbitParameters<T>& start,
             const T& strength, const Parts<int>& acts)
      : table_(std::move(table)), start_(start), strength_(strength), acts_(acts) {}

  [[nodiscard]] const SparseTable<T>& table() const { return *table_; }

  /// e exp(i (psi - w)).
  [[nodiscard]] Complex<T> eccentricity(const State& y) const {
    return {start_.e + strength_ * y[e_re], strength_ * y[e_im]};
  }

  [[nodiscard]] OrbitParameters<T> elements(const State& y) const {
    return {start_.a, start_.p + strength_ * y[p], sqrt(norm(eccentricity(y))),
            std::clamp<T>(start_.x + strength_ * y[x], T(-1), T(1))};
  }

  [[nodiscard]] T rest_mass(const State& y) const { return 1 + strength_ * y[mass]; }

  /// The derivatives in t. Beyond the separatrix they are zero, so that the step is tried again.
  [[nodiscard]] State operator()(const State& y) const {
    const OrbitParameters<T> orbit = elements(y);
    const std::optional<Constants<T>> constants =
        orbit.e < 1 ? constants_in<Uncompensated<T>>(orbit) : std::nullopt;
    if (!constants || !(constants->G_periapsis > 0)) {
      return {};
    }
    const Point point(orbit, *constants, eccentricity(y), y);
    const Kick kick = kick_at(point, rest_mass(y));
    const Turn turn = turn_of(point, kick);
    const ElementChanges<T> change(orbit, *constants, {kick.energy, turn.L, turn.x});
    // With e exp(i psi) = alpha + i beta, r = p/(1 + alpha), and dr/dlambda = beta r root.
    const T round = (1 - orbit.e) * (1 + orbit.e);
    const T log_root =
        (change.factor(point.r) / square(point.root) + change.e_squared()) / (2 * round);
    const Complex<T> shift = Complex<T>{change.p() / point.r, kick.radial / (point.r * point.root) -
                                                                  point.shape.im * log_root} *
                             conj(point.turn);
    const T tilting = strength_ * turn.angle * point.polar.re;
    State rates{change.p(),
                shift.re,
                shift.im,
                turn.x,
                -kick.work,
                point.of_r.phase,
                point.of_theta.phase - orbit.x * tilting,
                point.of_r.precession + point.of_theta.precession + tilting};
    const T pace = 1 / (point.of_r.t + point.of_theta.t);
    for (T& rate : rates) {
      rate *= pace;
    }
    return rates;
  }

  void transfer(Archive& archive) {
    SparseTable<T> table = table_ ? *table_ : SparseTable<T>{};
    archive(table, start_.a, start_.p, start_.e, start_.x, strength_, acts_);
    table_ = std::make_shared<const SparseTable<T>>(std::move(table));
  }

 private:
  /// The motion of the osculating geodesic at the particle, per Mino time.
  struct Point {
    OrbitParameters<T> orbit;
    Constants<T> constants;
    Complex<T> turn;   ///< exp(i w).
    Complex<T> shape;  ///< e exp(i psi).
    Complex<T> polar;  ///< exp(i chi).
    T tilt2;           ///< 1 - x^2.
    T z2;              ///< cos^2 theta.
    T r;
    T rise;
    T root;  ///< sqrt(G/(1 - e^2)).
    Rates<T> of_r;
    Rates<T> of_theta;

    Point(const OrbitParameters<T>& elements, const Constants<T>& c, const Complex<T>& slow,
          const State& y)
        : orbit(elements),
          constants(c),
          turn(unit_complex(y[w])),
          shape(slow * turn),
          polar(unit_complex(y[chi])),
          tilt2((1 - orbit.x) * (1 + orbit.x)),
          z2(tilt2 * square(polar.re)),
          r(orbit.p / (1 + shape.re)),
          rise(r * (orbit.e - shape.re) / (1 + orbit.e)),
          root(sqrt(radial_factor<T>(c, rise) / ((1 - orbit.e) * (1 + orbit.e)))),
          of_r(rates_at_radius<T>(orbit, c, r, rise, T(orbit.p / r * root))),
          of_theta(rates_at_latitude<T>(orbit, c, z2, T(1))) {}
  };

  /// What the force does per Mino time and unit of epsilon.
  struct Kick {
    T work;    ///< Sigma u.F.
    T energy;  ///< To E.
    T radial;  ///< To dr/dlambda.
    T along;   ///< To the angular part U of the covariant velocity.
    T across;  ///< Likewise, over sqrt(1 - x^2).
  };

  /// With s = dchi/dlambda and v the polar part of the precession, the angular velocity is
  /// U = (s + x v) along + v sqrt(1 - x^2) sin chi across.
  [[nodiscard]] Kick kick_at(const Point& point, const T& mu) const {
    const OrbitParameters<T>& orbit = point.orbit;
    const Complex<T> radial = orbit.e > 0 ? T(1 / orbit.e) * point.shape : point.turn;
    const TableValues<T> values = table_->at(orbit.p, orbit.e, orbit.x, radial, point.polar);
    const auto force = [&](int c) { return table_total<T>(values, c, acts_); };
    const T sigma = kerr_sigma(point.r, orbit.a, point.z2);
    const T delta =
        kerr_delta(point.rise, point.constants.outer_horizon, point.constants.inner_horizon);
    const T velocity = point.shape.im * point.r * point.root;
    const T& s = point.of_theta.phase;
    const T& v = point.of_theta.precession;
    const T phi =
        orbit.x * force(channel::along) + point.tilt2 * point.polar.im * force(channel::across);
    const T work = (point.of_r.t + point.of_theta.t) * force(channel::t) +
                   velocity * force(channel::r) + s * force(channel::along) +
                   (point.of_r.precession + v) * phi;
    return {work, (point.constants.energy * work - sigma * force(channel::t)) / mu,
            (sigma * delta * force(channel::r) + velocity * work) / mu,
            (sigma * force(channel::along) + (s + orbit.x * v) * work) / mu,
            (sigma * force(channel::across) + v * point.polar.im * work) / mu};
  }

  /// How the kick changes the polar motion.
  struct Turn {
    T L;
    T x;
    T angle;  ///< That by which the great circle turns about the particle, over sqrt(1 - x^2).
  };

  /// A turn changes x by (1 - x^2) sin chi, chi by -x cos chi and the node by cos chi, each times
  /// its angle. Then U changes by ds + x dv along the circle, and by s angle + sin chi dv across
  /// it. Both ds and dv are linear in dL and the angle; see rates_at_latitude().
  static Turn turn_of(const Point& point, const Kick& kick) {
    const Constants<T>& c = point.constants;
    const T& inclination = point.orbit.x;
    const T& s = point.of_theta.phase;
    const T& v = point.of_theta.precession;
    const T& sine = point.polar.im;
    const T a2 = square(point.orbit.a);
    const T d_beta = -2 * a2 * c.energy * kick.energy;
    const T s_alone = (1 - point.z2) * d_beta / (2 * s);
    const T v_alone = -(inclination * d_beta + v * s_alone) / (c.L + s);
    const T v_per_l = -v / s;
    const T v_per_angle = -a2 * c.one_minus_E2 * point.tilt2 * sine / (c.L + s);
    const std::array<T, 3> along{c.L / s + inclination * v_per_l, inclination * v_per_angle,
                                 kick.along - s_alone - inclination * v_alone};
    const std::array<T, 3> across{sine * v_per_l, s + sine * v_per_angle,
                                  kick.across - sine * v_alone};
    const T determinant = along[0] * across[1] - along[1] * across[0];
    const T angle = (along[0] * across[2] - along[2] * across[0]) / determinant;
    return {(along[2] * across[1] - along[1] * across[2]) / determinant, point.tilt2 * sine * angle,
            angle};
  }

  std::shared_ptr<const SparseTable<T>> table_;
  OrbitParameters<T> start_;
  T strength_{0};
  Parts<int> acts_{};
};

}  // namespace ssf::detail
