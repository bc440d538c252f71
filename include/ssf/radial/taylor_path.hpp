/// \file
/// Where the Taylor solver steps on its way from each boundary to the orbit.
#pragma once

#include <cstddef>
#include <vector>

#include <ssf/numerics/complex.hpp>
#include <ssf/numerics/errors.hpp>
#include <ssf/numerics/lanes.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/radial/envelope_equation.hpp>
#include <ssf/radial/radial_family.hpp>

namespace ssf::detail {

/// The longest step from r that loses no digits: a fraction of the distance to the horizon, and
/// bounded in the phase Int K/Delta and in the growth Int sqrt(Lambda/Delta).
template <Real T>
Lanes<T> step_length(const EnvelopeEquation<T>& equation, const ComplexLanes<T>& r,
                     const T& horizon_fraction, int most_growth) {
  using V = Lanes<T>;
  const V delta = sqrt(norm(equation.delta(r)));
  // Each is the square of Delta over a limit.
  const V phase = norm(equation.k(r)) * V(ratio<T>(4, 9));
  const V growth = abs(equation.lambda) * delta * V(ratio<T>(1, most_growth * most_growth));
  const V horizon = norm(r - V(equation.hole.inner)) * V(1 / square(horizon_fraction));
  return delta / sqrt(larger<V>(larger<V>(phase, growth), horizon));
}

/// Brings In or Up from its boundary to a given radius. Each lane has a path of its own.
///
/// Along the path the wanted solution grows relative to the other, so errors die away. When only
/// the shape is wanted, the path therefore starts from arbitrary data as soon as that damping
/// exceeds the precision, and its early steps are taken to low accuracy.
template <Real T>
class TaylorPath {
  using V = Lanes<T>;
  using C = ComplexLanes<T>;

 public:
  explicit TaylorPath(Normalization normalization)
      : damped_(normalization == Normalization::arbitrary) {}

  /// In's envelope at r, along the real axis. If normalised, it is 1 on the horizon.
  Envelope<T> from_horizon(const EnvelopeEquation<T>& equation, const T& r) {
    const V horizon(equation.hole.outer);
    const V reach = equation.horizon_reach();
    begin(r);
    plan(equation, {V(-1), V(0)}, ratio<T>(1, 4), damped_,
         [&](const C& at) { return at.re - horizon <= reach; });
    Envelope<T> u;
    const V x = points_.back().r.re - horizon;
    if (any(x <= reach)) {
      u = equation.horizon_series(select(x <= reach, x, V(0)));
      u.slope = choose<T>(x <= reach, u.slope, C{});
    }
    return follow(equation, u);
  }

  /// Up's envelope at r. If normalised, it tends to 1/r, or to r^(-l-1) if static.
  ///
  /// The path is the ray of direction 0.6 + 0.8 i sgn(omega), on which Up decays and the other
  /// solution grows, both under the potential barrier and beyond it. Inside the barrier's peak Up
  /// has a reflected part, which grows on the ray, so the ray starts beyond every light ring.
  Envelope<T> from_infinity(const EnvelopeEquation<T>& equation, int l, const T& r) {
    const Mask<T> still = equation.is_static();
    begin(r);
    plan(equation, {V(1), V(0)}, ratio<T>(1, 2), damped_,
         [&](const C& at) { return V(4) <= at.re; });
    const V rise = select(equation.omega < V(0), V(ratio<T>(-4, 5)), V(ratio<T>(4, 5)));
    const C ray = choose<T>(still, {V(1), V(0)}, {V(ratio<T>(3, 5)), rise});
    if (damped_) {
      plan(equation, ray, ratio<T>(1, 2), true, [](const C& /*at*/) { return V(1) < V(0); });
      // Any start will do but the other solution, which is u = 1 for the static monopole.
      return follow(equation, {.slope = C{V(-1), V(0)} / (points_.back().r - V(1))});
    }
    const V reach = equation.far_reach(l);
    plan(equation, ray, ratio<T>(1, 2), false,
         [&](const C& at) { return reach * reach <= norm(at); });
    const C far = points_.back().r;
    Envelope<T> u = equation.far_series(far, l);
    const C inverse = C{V(1), V(0)} / far;
    for (int i = 0; i <= (any(still) ? l : 0); ++i) {
      const C factor = i == 0 ? inverse : choose<T>(still, inverse, {V(1), V(0)});
      u.value = factor * u.value;
      u.slope = factor * u.slope;
      rescale(u);
    }
    return follow(equation, u);
  }

  /// The Taylor terms summed so far, in each lane.
  [[nodiscard]] std::size_t terms() const { return terms_; }

 private:
  struct Point {
    C r;
    V tolerance;  ///< Of the step that arrives here.
  };

  void begin(const T& r) { points_.assign(1, {{V(r), V(0)}, V(epsilon<T>())}); }

  /// Extends the path in a direction until each lane has arrived or, with `damp`, is damped.
  template <std::invocable<C> Arrived>
  void plan(const EnvelopeEquation<T>& equation, const C& direction, const T& horizon_fraction,
            bool damp, const Arrived& arrived) {
    constexpr int most_growth = 5;
    Point point = points_.back();
    V rate = damp ? damping_rate(equation, point.r, direction) : V(0);
    for (int count = 0; count < most_radial_steps; ++count) {
      const Mask<T> done = arrived(point.r) || V(4) <= point.tolerance;
      if (all(done)) {
        return;
      }
      const V h = select(done, V(0), step_length(equation, point.r, horizon_fraction, most_growth));
      point.r += h * direction;
      if (damp) {
        const V next_rate = damping_rate(equation, point.r, direction);
        V damping = V(1) + smaller<V>(rate, next_rate) * h * V(ratio<T>(1, 256));
        for (int i = 0; i < 8; ++i) {  // (1 + x/256)^256, a little below exp(x)
          damping *= damping;
        }
        point.tolerance *= damping;
        rate = next_rate;
      }
      points_.push_back(point);
    }
    give_up("TaylorSolver path", most_radial_steps);
  }

  /// The WKB rate at which the two solutions separate along a direction d:
  /// 2 Re sqrt(w) = sqrt(2 (|w| + Re w)), with w = d^2 ((Lambda + 1/4) Delta - K^2)/Delta^2.
  static V damping_rate(const EnvelopeEquation<T>& equation, const C& r, const C& direction) {
    const C inverse = direction / equation.delta(r);
    const C wave = equation.k(r) * inverse;
    const C w = (equation.lambda + V(ratio<T>(1, 4))) * (direction * inverse) - wave * wave;
    return sqrt(V(2) * abs(sqrt(norm(w)) + w.re));
  }

  Envelope<T> follow(const EnvelopeEquation<T>& equation, Envelope<T> u) {
    const V loosest(ratio<T>(1, 1024));
    for (std::size_t i = points_.size() - 1; i > 0; --i) {
      const Point& to = points_[i - 1];
      terms_ += equation.template step<false>(points_[i].r, to.r - points_[i].r,
                                              smaller<V>(to.tolerance, loosest), u);
      rescale(u);
    }
    return u;
  }

  /// Moves a power of two into the exponent when u strays far from 1.
  static void rescale(Envelope<T>& u) {
    static const T far = ldexp(T(1), 64);
    const V size = magnitude(u.value);
    if (any(V(far) < size || size * V(far) < V(1))) {
      for (int i = 0; i < lane_count<T>; ++i) {
        int exponent = 0;
        static_cast<void>(frexp(T(lane(size, i)), &exponent));
        scale_lane<T>(u.value, i, -exponent);
        scale_lane<T>(u.slope, i, -exponent);
        u.exponent[i] += exponent;
      }
    }
  }

  bool damped_;
  std::vector<Point> points_;
  std::size_t terms_ = 0;
};

}  // namespace ssf::detail
