/// \file
/// How numbers cross to and from Python: in rows, one for each call of the library. Every number,
/// an integer or a flag too, is a pair of doubles that add up to it.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <stdexcept>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <vector>

#include <ssf/ssf.hpp>
#include <ssf/storage.hpp>

namespace ssf::python {

inline constexpr std::size_t words_per_number = 2;

/// The arguments of one call, which are taken in order.
template <Real T>
class Row {
 public:
  explicit Row(std::span<const double> words) : rest_(words) {}

  template <std::copy_constructible X>
  X take() {
    return take(std::type_identity<X>());
  }

  /// The numbers that have not been taken, for comparison.
  [[nodiscard]] std::string_view rest() const {
    return {reinterpret_cast<const char*>(rest_.data()), rest_.size_bytes()};
  }

 private:
  template <class X>
  using Tag = std::type_identity<X>;

  T take(Tag<T> /*tag*/) {
    if (rest_.size() < words_per_number) {
      throw std::logic_error("kerr_ssf: a row of arguments is too short");
    }
    const detail::Words<double> words{rest_[0], rest_[1]};
    rest_ = rest_.subspan(words_per_number);
    if constexpr (std::same_as<T, double>) {
      return words.high;
    } else {
      return T(words);
    }
  }

  template <class X>
  requires std::integral<X> || std::is_enum_v<X> X take(Tag<X> /*tag*/) {
    return static_cast<X>(static_cast<int>(take<T>()));
  }

  /// A flag, and then the value or a stand-in.
  template <class X>
  std::optional<X> take(Tag<std::optional<X>> /*tag*/) {
    const bool given = take<bool>();
    const X value = take<X>();
    return given ? std::optional(value) : std::nullopt;
  }

  /// All the rest of the row.
  template <class X>
  std::vector<X> take(Tag<std::vector<X>> /*tag*/) {
    std::vector<X> all;
    while (!rest_.empty()) {
      all.push_back(take<X>());
    }
    return all;
  }

  template <class... X>
  std::tuple<X...> take(Tag<std::tuple<X...>> /*tag*/) {
    return std::tuple<X...>{take<X>()...};
  }

  /// An aggregate of so many members of one type.
  template <class X, class Member, std::size_t count>
  X members() {
    return [this]<std::size_t... i>(std::index_sequence<i...>) {
      return X{(static_cast<void>(i), this->template take<Member>())...};
    }
    (std::make_index_sequence<count>());
  }

  Phase<T> take(Tag<Phase<T>> /*tag*/) { return members<Phase<T>, T, 2>(); }
  Estimate<T> take(Tag<Estimate<T>> /*tag*/) { return members<Estimate<T>, T, 2>(); }
  Losses<T> take(Tag<Losses<T>> /*tag*/) { return members<Losses<T>, T, 3>(); }
  FourVector<T> take(Tag<FourVector<T>> /*tag*/) { return members<FourVector<T>, T, 4>(); }
  TableRegion<T> take(Tag<TableRegion<T>> /*tag*/) { return members<TableRegion<T>, T, 8>(); }
  Resonance take(Tag<Resonance> /*tag*/) { return members<Resonance, int, 2>(); }
  ModeIndex take(Tag<ModeIndex> /*tag*/) { return members<ModeIndex, int, 4>(); }
  OrbitParameters<T> take(Tag<OrbitParameters<T>> /*tag*/) {
    return members<OrbitParameters<T>, T, 4>();
  }
  template <class V>
  Components<V> take(Tag<Components<V>> /*tag*/) {
    return members<Components<V>, V, 5>();
  }
  SplitForce<T> take(Tag<SplitForce<T>> /*tag*/) {
    return members<SplitForce<T>, Components<Estimate<T>>, 2>();
  }
  InspiralLimits<T> take(Tag<InspiralLimits<T>> /*tag*/) {
    return {take<std::optional<T>>(), take<std::optional<T>>(), take<T>()};
  }

  KerrGeodesic<T> take(Tag<KerrGeodesic<T>> /*tag*/) {
    detail::StoredOrbit<T> orbit{take<OrbitParameters<T>>(), {}};
    orbit.start.phase = take<Phase<T>>();
    orbit.start.position.t = take<T>();
    orbit.start.position.phi = take<T>();
    return orbit.restore();
  }

  /// Null for TaylorSolver.
  const RadialSolver<T>* take(Tag<const RadialSolver<T>*> /*tag*/) {
    static const PaperSolver<T> paper;
    return take<bool>() ? &paper : nullptr;
  }

  std::span<const double> rest_;
};

/// Results, each with its members in the order of their declaration.
template <Real T>
class Results {
 public:
  template <class... X>
  void add(const X&... results) {
    (put(results), ...);
  }

  [[nodiscard]] const std::vector<double>& words() const { return words_; }

 private:
  void put(const T& x) {
    const detail::Words<double> words = detail::words_of(DoubleDouble(x));
    words_.push_back(words.high);
    words_.push_back(words.low);
  }
  template <class X>
  requires std::integral<X> || std::is_enum_v<X>
  void put(const X& x) { put(T(static_cast<double>(x))); }
  template <class X>
  void put(const std::vector<X>& list) {
    for (const X& x : list) {
      put(x);
    }
  }
  template <class X, class Y>
  void put(const std::pair<X, Y>& x) {
    add(x.first, x.second);
  }
  void put(const std::complex<T>& z) { add(z.real(), z.imag()); }
  void put(const Estimate<T>& x) { add(x.value, x.error); }
  void put(const ComplexEstimate<T>& z) { add(z.value, z.error); }

  void put(const Phase<T>& x) { add(x.psi, x.chi); }
  void put(const FourVector<T>& x) { add(x.t, x.r, x.theta, x.phi); }
  void put(const Frequencies<T>& x) { add(x.r, x.theta, x.phi); }
  void put(const MinoFrequencies<T>& x) { add(x.t, x.r, x.theta, x.phi); }
  void put(const GeodesicPoint<T>& x) { add(x.mino_time, x.phase, x.position, x.velocity); }
  void put(const KerrGeodesic<T>& x) {
    const GeodesicPoint<T> start = x.at_mino_time(T(0));
    add(x.a(), x.p(), x.e(), x.x(), start.phase, start.position.t, start.position.phi);
  }

  void put(const ScaledSolution<T>& x) { add(x.value, x.derivative, x.exponent); }
  void put(const RadialSolutions<T>& x) { add(x.in, x.up); }
  void put(const ScaledScattering<T>& x) { add(x.incidence, x.reflection, x.exponent); }
  void put(const ModeAmplitude<T>& x) { add(x.omega, x.in, x.up, x.in_error, x.up_error); }
  void put(const ScaledModeAmplitude<T>& x) {
    add(x.omega, x.in, x.up, x.in_error, x.up_error, x.in_exponent, x.up_exponent);
  }

  template <class V>
  void put(const Components<V>& x) {
    add(x.field, x.t, x.r, x.theta, x.phi);
  }
  void put(const SplitForce<T>& x) { add(x.conservative, x.dissipative); }
  void put(const ForceAtPoint<T>& x) { add(x.conservative, x.dissipative, x.phase, x.accuracy); }
  void put(const LMode<T>& x) {
    add(x.l, x.inner, x.outer, x.conservative, x.dissipative, x.regularized, x.error);
  }
  void put(const RegularizationParameters<T>& x) { add(x.A, x.D); }
  void put(const ErrorBudget<T>& x) { add(x.tail, x.round_off, x.dropped_modes, x.interpolation); }
  void put(const LossRates<T>& x) { add(x.energy, x.angular_momentum, x.carter_constant); }
  void put(const OrbitAverage<T>& x) { add(x.conservative, x.dissipative); }
  void put(const Flux<T>& x) { add(x.infinity, x.horizon); }
  void put(const Fluxes<T>& x) {
    add(x.energy, x.angular_momentum, x.carter_constant, x.tolerance_met, x.l_max, x.mode_count);
  }
  void put(const FieldAtEvent<T>& x) { add(x.field, x.t, x.r, x.theta, x.phi, x.accuracy); }
  void put(const ModeAtEvent<T>& x) { add(x.field, x.t, x.r, x.theta, x.phi, x.accuracy); }

  void put(const ElementRates<T>& x) { add(x.p, x.e, x.x); }
  void put(const TableRegion<T>& x) {
    add(x.a, x.p_min, x.p_max, x.e_min, x.e_max, x.x_min, x.x_max, x.separatrix_gap);
  }
  void put(const InspiralPoint<T>& x) {
    add(x.t, x.p, x.e, x.x, x.phase_r, x.phase_theta, x.phase_phi, x.mass);
  }

  std::vector<double> words_;
};

}  // namespace ssf::python
