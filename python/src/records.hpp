/// \file
/// What a pickle holds of those results that <ssf/storage.hpp> does not save. Users keep pickles,
/// so a change here needs a new version in _objects.py, and a way to read the old one.
#pragma once

#include <memory>
#include <optional>
#include <utility>

#include <ssf/ssf.hpp>
#include <ssf/storage.hpp>

namespace ssf::python {

using detail::Archive;

/// A field, and the accuracy below which Python need not warn.
template <Real T>
struct Field {
  RetardedField<T> field;
  T wanted;
};

void transfer_optional(Archive& archive, auto& optional, const auto& transfer_value) {
  bool given = optional.has_value();
  archive(given);
  if (given) {
    transfer_value(optional ? *optional : optional.emplace());
  }
}

/// The modes of a Waveform or of a RetardedField.
template <Real T>
struct StoredAmplitudes {
  detail::StoredOrbit<T> orbit;
  detail::ModeStore<T> store;

  static StoredAmplitudes of(const auto& result) {
    return {detail::StoredOrbit<T>::of(result.orbit()), result.detail_store()};
  }
  template <std::copy_constructible Result = Waveform<T>>
  [[nodiscard]] Result restore() && {
    return {orbit.restore(), std::make_shared<const detail::ModeStore<T>>(std::move(store))};
  }

  void transfer(Archive& archive) {
    archive(orbit, store.mode_count, store.tolerance_met);
    transfer_optional(archive, store.reach, [&](auto& reach) { archive(reach.in, reach.up); });
    transfer_optional(archive, store.only, [&](int& m) { archive(m); });
    archive.length(store.orders);
    for (detail::StoredOrder<T>& order : store.orders) {
      archive(order.batches, order.omitted);
    }
  }
};

template <Real T>
struct StoredField {
  StoredAmplitudes<T> amplitudes;
  T wanted{0};

  static StoredField of(const Field<T>& field) {
    return {StoredAmplitudes<T>::of(field.field), field.wanted};
  }
  [[nodiscard]] Field<T> restore() && {
    return {std::move(amplitudes).template restore<RetardedField<T>>(), wanted};
  }

  void transfer(Archive& archive) { archive(amplitudes, wanted); }
};

template <Real T>
struct StoredTable {
  detail::SparseTable<T> table;

  static StoredTable of(const ForceTable<T>& table) { return {*table.detail_table()}; }
  [[nodiscard]] ForceTable<T> restore() && { return ForceTable<T>(std::move(table)); }

  void transfer(Archive& archive) { archive(table); }
};

/// It has one of the two kinds of track.
template <Real T>
struct StoredInspiral {
  typename Inspiral<T>::Summary summary{};
  std::optional<detail::AdiabaticTrack<T>> adiabatic;
  std::optional<detail::LocalTrack<T>> local;

  static StoredInspiral of(const Inspiral<T>& inspiral) {
    return {inspiral.detail_summary(), track_of<detail::AdiabaticTrack<T>>(inspiral),
            track_of<detail::LocalTrack<T>>(inspiral)};
  }
  [[nodiscard]] Inspiral<T> restore() && {
    return adiabatic ? along(std::move(*adiabatic)) : along(std::move(local.value()));
  }

  void transfer(Archive& archive) {
    archive(summary.a, summary.duration, summary.end, summary.accuracy, summary.tolerance_met);
    const auto track = [&](auto& value) { archive(value); };
    transfer_optional(archive, adiabatic, track);
    transfer_optional(archive, local, track);
  }

 private:
  template <std::semiregular Track>
  static std::optional<Track> track_of(const Inspiral<T>& inspiral) {
    const auto* shared = inspiral.detail_state().template target<detail::SharedTrack<T, Track>>();
    return shared != nullptr ? std::optional(*shared->track) : std::nullopt;
  }

  template <std::semiregular Track>
  [[nodiscard]] Inspiral<T> along(Track track) const {
    return {summary,
            detail::SharedTrack<T, Track>{std::make_shared<const Track>(std::move(track))}};
  }
};

}  // namespace ssf::python
