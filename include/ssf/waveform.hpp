/// \file
/// The waves that reach null infinity and the horizon.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdlib>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/harmonics/detail/spherical_basis.hpp>
#include <ssf/harmonics/indices.hpp>
#include <ssf/modes/detail/schedule/sum_context.hpp>
#include <ssf/modes/detail/store_sum.hpp>
#include <ssf/numerics/estimate.hpp>
#include <ssf/parallel/threads.hpp>
#include <ssf/radiation/boundary.hpp>
#include <ssf/radiation/detail/boundary_waves.hpp>

namespace ssf {

/// How waveform() works.
template <Real T>
struct WaveformOptions {
  /// The accuracy wanted at both boundaries, in (0, 1); see Waveform::accuracy().
  T tolerance = detail::ratio<T>(1, 100000000);
  /// If given, the sum ends at this spheroidal index, in [0, max_l], but not before 6. The
  /// tolerance then says only how small a mode is left out.
  std::optional<int> l_max{};
  /// The number of threads, or 0 for all cores. The result does not depend on it.
  int threads = 0;
  /// If given, it runs the tasks in place of the threads.
  const Executor* executor = nullptr;
  /// If given, it is called after each task, on the root process. Calls never overlap.
  std::function<void(const Progress&)> progress{};
};

/// The waves of a charge that follows KerrGeodesic::at_time(), as waveform() returns them. Each
/// Boundary says what its wave, its time and its azimuth are. Modes are those of RetardedField.
///
/// Calls are safe from several threads. With an executor of several processes, all make the same
/// call. They throw std::domain_error unless 0 <= theta <= pi, and |t| and |phi| are at most 1e9.
template <Real T>
class Waveform {
 public:
  /// \cond
  Waveform(KerrGeodesic<T> orbit, std::shared_ptr<const detail::ModeStore<T>> store)
      : orbit_(std::move(orbit)),
        store_(std::move(store)),
        errors_{detail::WaveErrors<T>(orbit_, *store_, Boundary::infinity),
                detail::WaveErrors<T>(orbit_, *store_, Boundary::horizon)} {}
  [[nodiscard]] const detail::ModeStore<T>& detail_store() const { return *store_; }
  /// \endcond

  /// The wave in one direction, at each of the times.
  [[nodiscard]] std::vector<Estimate<T>> at(Boundary boundary, const T& theta, const T& phi,
                                            const std::vector<T>& times,
                                            const Executor& executor = ThreadExecutor()) const {
    using std::abs;
    detail::require_angles(name, theta, phi);
    detail::WaveSeries<T> series;
    for (int m = 0; m <= l_max(); ++m) {
      add(series, boundary, m, theta,
          T(detail::with_conjugate(m)) * detail::unit_complex<T>(T(m) * phi));
    }
    const T turned = detail::phase_error<T>() * abs(phi) * T(l_max()) * series.products();
    std::vector<Estimate<T>> all;
    for (const auto& [value, error] :
         evaluate(series, errors(boundary).total() + turned, 0, false, times, executor)) {
      all.push_back({value.real(), error});
    }
    return all;
  }

  /// Its spherical (l, m) mode.
  [[nodiscard]] std::vector<ComplexEstimate<T>> mode(
      Boundary boundary, int l, int m, const std::vector<T>& times,
      const Executor& executor = ThreadExecutor()) const {
    detail::require_indices(name, l, m);
    detail::WaveSeries<T> series;
    if (std::abs(m) <= l_max()) {
      detail::add_waves<T>(series, orbit_, *store_, boundary, std::abs(m), [l](int degree) {
        return detail::Complex<T>{T(degree == l ? 1 : 0), T(0)};
      });
    }
    return evaluate(series, errors(boundary).of_degree(l), m, true, times, executor);
  }

  /// Its m-mode at one theta.
  [[nodiscard]] std::vector<ComplexEstimate<T>> m_mode(
      Boundary boundary, int m, const T& theta, const std::vector<T>& times,
      const Executor& executor = ThreadExecutor()) const {
    detail::require_indices(name, max_l, m);
    detail::require_angles(name, theta, T(0));
    detail::WaveSeries<T> series;
    if (std::abs(m) <= l_max()) {
      add(series, boundary, std::abs(m), theta, {T(1), T(0)});
    }
    return evaluate(series, errors(boundary).total(), m, false, times, executor);
  }

  /// The mean of the wave over time and angles, to which the tolerance is relative.
  [[nodiscard]] T monopole(Boundary boundary) const { return errors(boundary).monopole; }
  /// The error at early times over the monopole(), at the worse boundary. Round-off of the phases
  /// adds about epsilon for each radian.
  [[nodiscard]] T accuracy() const {
    return std::max(errors_[0].accuracy(), errors_[1].accuracy());
  }
  /// The last spheroidal index.
  [[nodiscard]] int l_max() const { return store_->last(); }
  /// The number of (l, m, n, k) modes that were solved, all with m >= 0.
  [[nodiscard]] std::size_t mode_count() const { return store_->mode_count; }
  /// The geodesic.
  [[nodiscard]] const KerrGeodesic<T>& orbit() const { return orbit_; }

 private:
  static constexpr std::string_view name = "Waveform";

  [[nodiscard]] const detail::WaveErrors<T>& errors(Boundary boundary) const {
    return errors_[boundary == Boundary::infinity ? 0 : 1];
  }

  /// Adds the modes of one m at theta, times a factor.
  void add(detail::WaveSeries<T>& series, Boundary boundary, int m, const T& theta,
           const detail::Complex<T>& factor) const {
    std::vector<T> y;
    detail::add_waves<T>(series, orbit_, *store_, boundary, m, [&](int l) {
      if (l >= static_cast<int>(y.size())) {
        y = detail::SphericalBasis<T>(m, 2 * std::max(l, l_max())).values(theta);
      }
      return y[l] * factor;
    });
  }

  [[nodiscard]] std::vector<ComplexEstimate<T>> evaluate(const detail::WaveSeries<T>& series,
                                                         const T& error, int m, bool spherical,
                                                         const std::vector<T>& times,
                                                         const Executor& executor) const {
    using std::abs;
    constexpr std::size_t per_task = 512;
    for (const T& t : times) {
      detail::require_time(name, t);
    }
    const T omega_r = orbit_.frequencies().r;
    const Bytes bytes = detail::joined_results(
        executor, (times.size() + per_task - 1) / per_task, [&](std::size_t task) {
          const auto own = std::span(times).subspan(task * per_task);
          Bytes part;
          for (const auto& [re, im] :
               series.at(own.first(std::min(per_task, own.size())), omega_r)) {
            detail::append(part, re);
            detail::append(part, im);
          }
          return part;
        });
    const T lasting = error + detail::phase_error<T>() * series.products();
    const T growing = detail::phase_error<T>() * series.turning(omega_r);
    detail::ByteReader reader(bytes);
    std::vector<ComplexEstimate<T>> all;
    for (const T& t : times) {
      const detail::Complex<T> z{reader.read<T>(), reader.read<T>()};
      all.push_back({detail::of_order(z, m, spherical), lasting + growing * abs(t)});
    }
    return all;
  }

  KerrGeodesic<T> orbit_;
  std::shared_ptr<const detail::ModeStore<T>> store_;
  std::array<detail::WaveErrors<T>, 2> errors_;
};

/// Solves the modes of an orbit once, for its waves in any direction and at any time.
/// \throws std::domain_error if an option is out of range or e > 0.95. A tolerance that cannot be
/// met is no error; see Waveform::accuracy().
template <Real T>
Waveform<T> waveform(const KerrGeodesic<T>& orbit,
                     const std::type_identity_t<WaveformOptions<T>>& options = {}) {
  using std::log;
  const detail::SumContext<T> context("waveform", orbit, options);
  // An amplitude falls half as quickly as the power does.
  const T depth = -log(std::max<T>(options.tolerance, 1000 * detail::epsilon<T>()));
  const T length = 2 * detail::DecayLength<T>(orbit, T(0)).at_charge();
  const int planned = std::min(detail::ceil_to_int<T>(depth * length) + 1, max_l);
  const auto store = std::make_shared<detail::ModeStore<T>>();
  detail::StoreSolver<T> solver(orbit, *store, options.tolerance);
  if (options.l_max) {
    solver.extend(std::max(detail::least_l_max, *options.l_max), context.runner());
  } else {
    solver.meet_tolerance(detail::least_l_max, planned, max_l, context.runner(),
                          [&] { return Waveform<T>(orbit, store).accuracy(); });
  }
  return {orbit, store};
}

}  // namespace ssf
