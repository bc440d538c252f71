/// \file
/// Where the Taylor solver steps on its way from each boundary to the orbit.
#pragma once

#include <concepts>
#include <cstddef>
#include <span>
#include <vector>

#include <ssf/numerics/detail/complex.hpp>
#include <ssf/numerics/detail/errors.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/radial/detail/radial_family.hpp>
#include <ssf/radial/detail/taylor/continued_fraction.hpp>
#include <ssf/radial/detail/taylor/envelope_equation.hpp>
#include <ssf/radial/detail/taylor/position.hpp>

namespace ssf::detail {

/// The longest step from r within three limits: a fraction of the distance to the horizon, the
/// phase Int K/Delta, and the growth Int sqrt(Lambda/Delta).
template <Real T>
struct StepLimits {
  T horizon_fraction;
  Lanes<T> phase;
  Lanes<T> growth;

  template <Position<T> X>
  [[nodiscard]] Lanes<T> length(const EnvelopeEquation<T>& equation, const X& r) const {
    using V = Lanes<T>;
    const V delta = modulus(equation.delta(r));
    const V both = phase * growth;
    // Each is the square of Delta phase growth over a length.
    const V by_phase = modulus_squared(growth * equation.k(r));
    const V by_growth = abs(equation.lambda) * delta * (phase * phase);
    const V by_horizon =
        modulus_squared((both * V(1 / horizon_fraction)) * (r - V(equation.hole.inner)));
    return delta * both / sqrt(larger<V>(larger<V>(by_phase, by_growth), by_horizon));
  }
};

/// Where a step from r towards `end` along the real axis stops. Its limits are those that lose no
/// digits on either solution, in either direction.
template <Real T>
T next_radius(const EnvelopeEquation<T>& equation, const T& r, const T& end,
              const T& radians = ratio<T>(3, 2)) {
  using V = Lanes<T>;
  const StepLimits<T> limits{
      .horizon_fraction = ratio<T>(3, 10), .phase = V(radians), .growth = V(5)};
  const T length = lane_min<T>(limits.length(equation, V(r)));
  return r < end ? smaller<T>(r + length, end) : larger<T>(r - length, end);
}

/// The accuracy that suffices ahead of some damping: a little below epsilon exp(damping).
template <Real T>
Lanes<T> step_tolerance(const Lanes<T>& damping) {
  using V = Lanes<T>;
  constexpr int squarings = 10;  // exp(x) is a little above (1 + x/2^n)^(2^n).
  V gain = V(1) + damping * V(ratio<T>(1, 1 << squarings));
  for (int i = 0; i < squarings; ++i) {
    gain *= gain;
  }
  const V loosest(ratio<T>(1, 1024));
  return smaller<V>(V(epsilon<T>()) * gain, loosest);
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
  /// Sets the normalisation of the following solutions, and lets them be in error by
  /// exp(log_tolerance) epsilons, which shortens their paths. At first they are standard and exact.
  void aim(Normalization normalization, const T& log_tolerance) {
    damped_ = normalization == Normalization::arbitrary;
    log_tolerance_ = log_tolerance;
  }

  /// In's envelope at r, along the real axis. If normalised, it is 1 on the horizon.
  Envelope<T> from_horizon(const EnvelopeEquation<T>& equation, const T& r) {
    const V horizon(equation.hole.outer);
    const V reach = equation.horizon_reach();
    plan(equation, r, Homogeneous::in, [&](const C& at) { return at.re - horizon <= reach; });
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
  /// The path keeps to the real axis while it is deep under the potential barrier. Then it takes
  /// the direction 0.6 + 0.8 i sgn(omega), in which Up decays and the other solution grows, both
  /// under the barrier and beyond it. Inside the barrier's peak Up has a reflected part, which
  /// grows in that direction, so the path turns only beyond every light ring. In the wave zone it
  /// rises steeply, since near the imaginary axis the series at infinity serves far sooner.
  Envelope<T> from_infinity(const EnvelopeEquation<T>& equation, int l, const T& r) {
    if (damped_) {
      plan(equation, r, Homogeneous::up, [](const C& /*at*/) { return V(1) < V(0); });
      // Any start will do but the other solution, which is u = 1 for the static monopole.
      return follow(equation, {.slope = -reciprocal(points_.back().r - V(1))});
    }
    const Mask<T> still = equation.is_static();
    plan(equation, r, Homogeneous::up, [&](const C& at) { return equation.is_far(at, l); });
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

  /// Carries a solution from its boundary through radii that ascend, and calls visit(i, envelope)
  /// at each.
  template <std::invocable<std::size_t, const Envelope<T>&> Visit>
  void pass(const EnvelopeEquation<T>& equation, Homogeneous solution, int l,
            std::span<const T> radii, const Visit& visit) {
    // Across more radians than this, Up's complex path from infinity is the shorter one.
    constexpr int most_radians = 32;
    const bool in = solution == Homogeneous::in;
    const T omega = lane_max<T>(abs(equation.omega));
    Envelope<T> base;  // Where the last whole step ended.
    T base_radius(0);
    for (std::size_t count = 0; count < radii.size(); ++count) {
      const std::size_t i = in ? count : radii.size() - 1 - count;
      const T& r = radii[i];
      if (count == 0 || (!in && omega * (base_radius - r) > T(most_radians))) {
        base = in ? from_horizon(equation, r) : from_infinity(equation, l, r);
        base_radius = r;
      }
      visit(i, r == base_radius ? base : carry(equation, base, base_radius, r));
    }
  }

 private:
  /// The envelope at `end`, from u at r, along the real axis and at full accuracy. u and r advance
  /// by whole steps only, so that round-off does not grow with the number of calls.
  static Envelope<T> carry(const EnvelopeEquation<T>& equation, Envelope<T>& u, T& r,
                           const T& end) {
    for (int count = 0; count < most_radial_steps; ++count) {
      const T next = next_radius(equation, r, end);
      Envelope<T> moved = u;
      equation.step(V(r), V(next - r), V(epsilon<T>() / 4), moved);
      rescale(moved);
      if (next == end) {
        return moved;
      }
      u = moved;
      r = next;
    }
    give_up("TaylorSolver", most_radial_steps);
  }

  struct Point {
    C r;
    V damping;  ///< An error made here reaches the end of the path times exp(-damping).
  };

  static const T& enough_damping() {
    static const T enough = log(4 / epsilon<T>());
    return enough;
  }

  /// Lays the path from r towards a solution's boundary, until each lane has arrived or is damped.
  template <std::invocable<C> Arrived>
  void plan(const EnvelopeEquation<T>& equation, const T& r, Homogeneous solution,
            const Arrived& arrived) {
    const bool outward = solution == Homogeneous::up;
    Point point{{V(r), V(0)}, V(log_tolerance_)};
    points_.assign(1, point);
    const V up = select(equation.omega < V(0), V(-1), V(1));
    const C slanting{V(ratio<T>(3, 5)), up * V(ratio<T>(4, 5))};
    const C steep{V(ratio<T>(13, 85)), up * V(ratio<T>(84, 85))};
    for (int count = 0; count < most_radial_steps; ++count) {
      const Mask<T> done = arrived(point.r) || V(enough_damping()) <= point.damping;
      if (all(done)) {
        return;
      }
      const V k = equation.k(point.r.re);
      const Mask<T> on_axis = abs(point.r.im) <= V(0);
      const Mask<T> deep =
          on_axis && V(4) * k * k <= (equation.lambda + V(1)) * equation.delta(point.r.re);
      const Mask<T> straight = deep || point.r.re < V(outermost_light_ring);
      if (!outward || all(on_axis && (straight || done))) {
        point.r.re += advance(equation, point.r.re, V(outward ? 1 : -1), deep, done, point.damping);
      } else {
        const C direction = choose<T>(straight, {V(1), V(0)},
                                      choose<T>(in_wave_zone(equation, point.r), steep, slanting));
        point.r += advance(equation, point.r, direction, deep, done, point.damping);
      }
      points_.push_back(point);
    }
    give_up("TaylorSolver path", most_radial_steps);
  }

  /// Whether K^2 outweighs the barrier, so that the envelope changes slowly.
  template <Position<T> X>
  static Mask<T> in_wave_zone(const EnvelopeEquation<T>& equation, const X& r) {
    return V(3) * abs(equation.lambda) * modulus(equation.delta(r)) <
           modulus_squared(equation.k(r));
  }

  /// The step from r to the next point of the path. Adds its share to the damping.
  ///
  /// Terms cancel where the solution oscillates, so steps there are short, except as far as the
  /// damping makes up for the loss. They are long in two places where nothing cancels: deep under
  /// the barrier, and in a wave zone that the solution has crossed with no reflection.
  template <Position<T> X>
  X advance(const EnvelopeEquation<T>& equation, const X& r, const X& direction,
            const Mask<T>& deep, const Mask<T>& done, V& damping) const {
    const V x = real_part(r);
    const V k = equation.k(x);
    const V outward = real_part(direction);
    // The slope of K^2/Delta has this sign.
    const V trend = k * (V(2) * equation.omega * x * equation.delta(x) - (x - V(1)) * k);
    const Mask<T> unreflected = V(0) < outward * trend && in_wave_zone(equation, r);
    const V slack = smaller<V>(V(1) + damping * V(ratio<T>(1, 3)), V(4));
    const StepLimits<T> limits{all(V(0) < outward) ? ratio<T>(1, 2) : ratio<T>(1, 4),
                               select(deep || unreflected, V(6), V(ratio<T>(3, 2)) * slack),
                               select(deep, V(10), smaller<V>(V(5) * slack, V(10)))};
    V length = select(done, V(0), limits.length(equation, r));
    if (damped_) {
      // The midpoint rule, with a margin. The last step is cut to the damping still wanted.
      const V gain =
          length * V(ratio<T>(13, 14)) *
          damping_rate(equation, r + (length * V(ratio<T>(1, 2))) * direction, direction);
      const V wanted = larger<V>(V(enough_damping() + 1) - damping, V(1));
      length *= wanted / larger<V>(gain, wanted);
      damping += smaller<V>(gain, wanted);
    }
    return length * direction;
  }

  /// The WKB rate at which the two solutions separate along a direction d:
  /// 2 Re sqrt(w) = sqrt(2 (|w| + Re w)), with w = d^2 ((Lambda + 1/4) Delta - K^2)/Delta^2.
  template <Position<T> X>
  static V damping_rate(const EnvelopeEquation<T>& equation, const X& r, const X& direction) {
    const X inverse = direction * reciprocal(equation.delta(r));
    const X wave = equation.k(r) * inverse;
    const X w = (equation.lambda + V(ratio<T>(1, 4))) * (direction * inverse) - wave * wave;
    return sqrt(V(2) * abs(modulus(w) + real_part(w)));
  }

  Envelope<T> follow(const EnvelopeEquation<T>& equation, const Envelope<T>& start) {
    Envelope<T> u = start;
    for (std::size_t i = points_.size() - 1; i > 0; --i) {
      const C& from = points_[i].r;
      const C h = points_[i - 1].r - from;
      const V accuracy = step_tolerance<T>(points_[i - 1].damping);
      if (all(abs(from.im) <= V(0))) {
        equation.step(from.re, h.re, accuracy, u);
      } else {
        equation.step(from, h, accuracy, u);
      }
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

  bool damped_ = false;
  T log_tolerance_{0};
  std::vector<Point> points_;
};

}  // namespace ssf::detail
