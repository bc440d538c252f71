/// \file
/// Binds the retarded field and the waveform.
#pragma once

#include <cstddef>
#include <limits>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

#include "binder.hpp"
#include "records.hpp"

namespace ssf::python {

template <Real T>
using Events = std::vector<FourVector<T>>;

template <Real T>
Outcome<Field<T>> solve_field(const Attempt& attempt, const std::tuple<const Rows&>& extra,
                              const KerrGeodesic<T>& orbit, const T& tolerance,
                              std::optional<int> l_max, std::optional<int> l,
                              std::optional<int> m) {
  if (attempt.is_futile(tolerance)) {
    return std::nullopt;
  }
  const RetardedField<T> field =
      retarded_field(orbit, {.tolerance = tolerance,
                             .events = row_of<T>(std::get<0>(extra)).template take<Events<T>>(),
                             .l_max = l_max,
                             .l = l,
                             .m = m,
                             .executor = &attempt.job,
                             .progress = attempt.job.reporter()});
  return std::pair(Field<T>{field, l_max ? std::numeric_limits<T>::max() : tolerance},
                   l_max || field.detail_store().tolerance_met);
}

template <Real T>
Outcome<Waveform<T>> solve_waveform(const Attempt& attempt, const std::tuple<>& /*extra*/,
                                    const KerrGeodesic<T>& orbit, const T& tolerance,
                                    std::optional<int> l_max) {
  if (attempt.is_futile(tolerance)) {
    return std::nullopt;
  }
  const Waveform<T> waves = waveform(orbit, {.tolerance = tolerance,
                                             .l_max = l_max,
                                             .executor = &attempt.job,
                                             .progress = attempt.job.reporter()});
  return std::pair(waves, l_max || waves.accuracy() <= tolerance);
}

template <Real T>
void bind_field(nb::module_& module) {
  using Self = Field<T>;
  Class<T, Self>(module, "RetardedField")
      .template stored_as<StoredField<T>>()
      .batch(
          "at", +[](const Self& self, const Job& job,
                    const Events<T>& events) { return self.field.at(events, job); })
      .batch(
          "mode", +[](const Self& self, const Job& job, const Events<T>& events, int l,
                      int m) { return self.field.mode(l, m, events, job); })
      .batch(
          "m_mode", +[](const Self& self, const Job& job, const Events<T>& events,
                        int m) { return self.field.m_mode(m, events, job); })
      .method(
          "wanted", +[](const Self& self) { return self.wanted; })
      .method(
          "l_max", +[](const Self& self) { return self.field.l_max(); })
      .method(
          "mode_count", +[](const Self& self) { return self.field.mode_count(); })
      .method(
          "orbit", +[](const Self& self) { return self.field.orbit(); });
  bind_driver<T, Rows>(module, "retarded_field", &solve_field<T>);
}

template <Real T>
void bind_waveform(nb::module_& module) {
  using Waves = Waveform<T>;
  using Times = std::vector<T>;
  Class<T, Waves>(module, "Waveform")
      .template stored_as<StoredAmplitudes<T>>()
      .batch(
          "at", +[](const Waves& waves, const Job& job, const Times& times, Boundary boundary,
                    T theta, T phi) { return waves.at(boundary, theta, phi, times, job); })
      .batch(
          "mode", +[](const Waves& waves, const Job& job, const Times& times, Boundary boundary,
                      int l, int m) { return waves.mode(boundary, l, m, times, job); })
      .batch(
          "m_mode", +[](const Waves& waves, const Job& job, const Times& times, Boundary boundary,
                        int m, T theta) { return waves.m_mode(boundary, m, theta, times, job); })
      .method("monopole", &Waves::monopole)
      .method("accuracy", &Waves::accuracy)
      .method("l_max", &Waves::l_max)
      .method("mode_count", &Waves::mode_count)
      .method("orbit", &Waves::orbit);
  bind_driver<T>(module, "waveform", &solve_waveform<T>);
}

}  // namespace ssf::python
