/// \file
/// Solves the modes of a ModeStore.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include <ssf/error_model/detail/field_errors.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/modes/detail/mode_store.hpp>
#include <ssf/modes/detail/schedule/frequency_sweep.hpp>
#include <ssf/modes/detail/schedule/run_round.hpp>
#include <ssf/modes/detail/source/source.hpp>
#include <ssf/modes/detail/source/standard_amplitude.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/parallel/detail/runner.hpp>
#include <ssf/radial/taylor_solver.hpp>

namespace ssf::detail {

/// Modes are solved for the geodesic that has psi = chi = t = 0 together. On one that starts
/// elsewhere, their amplitudes turn by the phase that Y exp(-i omega t) has at its start, over the
/// value that PolarNode gives it there: Drasco, Flanagan and Hughes, Class. Quantum Grav. 22, S801
/// (2005).
template <Real T>
class InitialPhase {
  using V = Lanes<T>;

 public:
  explicit InitialPhase(const KerrGeodesic<T>& orbit)
      : start_(orbit.at_mino_time(T(0))),
        radial_(node_angles(radial_motion(orbit), start_.phase.psi)),
        polar_(node_angles(polar_motion(orbit), start_.phase.chi)),
        twist_(frame_azimuth(orbit.x(), start_.phase.chi) - start_.position.phi) {}

  [[nodiscard]] ComplexLanes<T> factor(const ModeBatch<T>& batch) const {
    const V m(batch.m);
    return phasor<T>(batch.omega * V(start_.position.t) + m * V(twist_) -
                     polar_.phase(batch.kappa, batch.omega, m) -
                     radial_.phase(batch.n, batch.omega, m));
  }

 private:
  GeodesicPoint<T> start_;
  NodeAngles<T> radial_;
  NodeAngles<T> polar_;
  T twist_;
};

/// A ModeSum that keeps the amplitudes. Their sizes are those at the Reach.
template <Real T>
class StoreSum {
  using V = Lanes<T>;

 public:
  StoreSum(const Source<T>& source, const InitialPhase<T>& start, const Reach<T>& reach, int last)
      : source_(source),
        start_(start),
        reach_(reach),
        rounding_(source.orbit()),
        omitted_(last + 1, T(0)) {}

  V add(const ModeBatch<T>& batch, const SourcedModes<T>& modes) {
    const int j = modes.harmonic.j();
    if (batch_.indices.empty()) {
      batch_ = {batch.used, batch.kappa, batch.n, batch.omega};
      turn_ = start_.factor(batch);
    }
    batch_.indices.push_back(j);
    PerSolution<StoredAmplitude<T>>& stored = batch_.amplitudes.emplace_back();
    const PerSolution<V> relative =
        rounding_.relative(batch, j, rounding_.of_frequency(batch),
                           reach_ ? Observer::finite_radius : Observer::boundary);
    V size(0);
    for (const Homogeneous side : both_solutions) {
      const Amplitude<T>& raw = modes.amplitude(side);
      const RadialColumn<T>& column = modes.column(side);
      const V of_averages = V(fitted::clear_of_noise) * raw.noise;
      stored[side] = {
          turn_ * raw.value,
          of_averages + (relative[side] + V(evaluation_error<T>(j))) * magnitude(raw.value),
          {}};
      std::ranges::transform(column.exponent, stored[side].exponent.begin(), std::negate<>());
      const V gain = reach_ ? gain_at((*reach_)[side], batch, modes, column)
                            : V(V(T(T(j + 1) * wave_unit(source_.orbit(), side))) *
                                power_of_two<T>(stored[side].exponent));
      size = larger<V>(
          size, select(of_averages < magnitude(raw.value), V(gain * magnitude(raw.value)), V(0)));
    }
    return size * V(1 / (2 * pi<T>()));
  }

  void end(const SourcedModes<T>& modes, const SpectrumTail<T>& tail) {
    omitted_[modes.harmonic.j()] += rest_of_spectrum(tail.envelope(), tail.decay_length(),
                                                     kepler_decay_length(source_.orbit().e()));
  }

  void finish(const ModeBatch<T>& /*batch*/) {
    if (!batch_.indices.empty()) {
      batch_.write(bytes_);
      batch_.indices.clear();
    }
  }

  void omit(int j, const T& squared_size) {
    const T e = source_.orbit().e();
    omitted_[j] +=
        coherent_size(squared_size, e == 0 ? 2 : zero_crossing_length(kepler_decay_length(e)));
  }

  [[nodiscard]] const std::vector<T>& omitted() const { return omitted_; }
  /// The batches.
  [[nodiscard]] const Bytes& bytes() const { return bytes_; }

 private:
  /// r^2 times the gradient of a solution at a radius of the Blend.
  static V gain_at(const T& r, const ModeBatch<T>& batch, const SourcedModes<T>& modes,
                   const RadialColumn<T>& column) {
    const std::size_t s = r <= modes.rule.grid.slope_radii.front() ? 0 : column.slope.size() - 1;
    const V rate = larger<V>(V(modes.harmonic.j() + 1), V(r) * abs(batch.omega));
    return V(r) * larger<V>(rate * magnitude(column.value[modes.rule.grid.slopes[s]]),
                            V(r) * magnitude(column.slope[s]));
  }

  const Source<T>& source_;
  const InitialPhase<T>& start_;
  const Reach<T>& reach_;
  ScaleRounding<T> rounding_;
  StoredBatch<T> batch_;
  ComplexLanes<T> turn_;
  std::vector<T> omitted_;
  Bytes bytes_;
};

/// Fills a ModeStore whose reach and order are set. The orbit and the store must outlive it.
template <Real T>
class StoreSolver {
 public:
  /// What is left out of the field at the reach is well below `tolerance` of it.
  [[gnu::cold]] StoreSolver(const KerrGeodesic<T>& orbit, ModeStore<T>& store, const T& tolerance)
      : source_(orbit, solver_, Normalization::standard),
        start_(orbit),
        store_(store),
        tolerance_(tolerance),
        floor_(larger<T>(tolerance / lines_that_add(orbit, store.reach), epsilon<T>() / 8)) {
    if (const Reach<T>& reach = store.reach; reach && orbit.e() > 0) {
      const Horizons<T> hole(orbit.a());
      const T depth = larger(barrier_distance(hole, reach->up, orbit.apoapsis()),
                             barrier_distance(hole, orbit.periapsis(), reach->in));
      source_.use({{smaller(reach->in, reach->up), larger(reach->in, reach->up)},
                   {0, 0},
                   {{}},
                   depth,
                   depth});
    }
  }
  StoreSolver(const StoreSolver&) = delete;
  StoreSolver& operator=(const StoreSolver&) = delete;
  ~StoreSolver() = default;

  /// Solves the indices up to `least`. While the store has room it goes on to `planned`, and then
  /// until accuracy() meets the tolerance, stops falling, or the indices reach `most`.
  [[gnu::cold]] void meet_tolerance(int least, int planned, int most, const Runner& runner,
                                    const std::function<T()>& accuracy) {
    extend(least, runner);
    while (store_.last() < std::min(planned, store_.room())) {
      extend(std::min(planned, store_.room()), runner);
    }
    for (std::optional<std::pair<int, T>> before;;) {
      const int last = store_.last();
      const T now = accuracy();
      store_.tolerance_met = now <= tolerance_;
      const T fall = before ? T(log(before->second / now) / T(last - before->first)) : T(0);
      const int limit = std::min(most, store_.room());
      if (store_.tolerance_met || last >= limit || (before && !(T(last) * fall > 1))) {
        return;
      }
      const int step =
          before ? std::clamp(ceil_to_int<T>(log(now / tolerance_) / fall), 2, 2 + last / 4)
                 : 2 + last / 16;
      before = {last, now};
      extend(std::min(last + step, limit), runner);
    }
  }

  /// Adds the indices up to `last` to the store, on every process.
  [[gnu::cold]] void extend(int last, const Runner& runner) {
    ModeStore<T>& store = store_;
    const Round<T> round{store.last() + 1, last, false, floor_, source_.blend(), false, true};
    store.orders.resize(last + 1);
    const auto add = [&](const Bytes& bytes) {
      ByteReader reader(bytes);
      store.mode_count += reader.read<std::size_t>();
      StoredOrder<T>& order = store.orders[reader.read<int>()];
      const auto omitted = reader.read<std::vector<T>>();
      order.omitted.resize(omitted.size(), T(0));
      std::ranges::transform(order.omitted, omitted, order.omitted.begin(), std::plus<T>());
      while (!reader.at_end()) {
        order.batches.push_back(StoredBatch<T>::read(reader));
      }
    };
    std::vector<Bytes> results;  // Those that other processes still need.
    run_round<T>(
        runner, source_, round,
        [&](const ModeLine& line) {
          StoreSum<T> sum(source_, start_, store.reach, last);
          Bytes bytes;
          append(
              bytes,
              store.only.value_or(line.m) == line.m
                  ? FrequencySweep<T, StoreSum<T>>(source_, round, line, sum, runner.executor).run()
                  : std::size_t{0});
          append(bytes, line.m);
          append(bytes, sum.omitted());
          append_raw(bytes, sum.bytes().data(), sum.bytes().size());
          return bytes;
        },
        [&](const Bytes& bytes) {
          runner.executor.is_distributed() ? results.push_back(bytes) : add(bytes);
        });
    std::size_t count = results.size();
    share_value(runner.executor, count);
    results.resize(count);
    for (Bytes& result : results) {
      runner.executor.share(result);
      add(std::exchange(result, {}));
    }
  }

 private:
  /// About how many times the least size that matters the error bar counts, over all degrees.
  static T lines_that_add(const KerrGeodesic<T>& orbit, const Reach<T>& reach) {
    const int of_degrees = reach ? 6000 : 300;  // The gradient has a further factor l.
    constexpr int of_each_phase = 10;
    const T radial =  // See rest_of_spectrum().
        orbit.e() > 0 ? T(of_each_phase * larger(T(1), kepler_decay_length(orbit.e()))) : T(1);
    return T(of_degrees * (is_equatorial(orbit) ? 1 : of_each_phase)) * radial;
  }

  TaylorSolver<T> solver_;
  Source<T> source_;
  InitialPhase<T> start_;
  ModeStore<T>& store_;
  T tolerance_;
  T floor_;
};

}  // namespace ssf::detail
