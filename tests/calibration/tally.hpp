// Stated errors beside true ones.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include <ssf/numerics/double_double.hpp>
#include <ssf/numerics/estimate.hpp>

namespace calibration {

using Precise = ssf::DoubleDouble;
using Value = ssf::Estimate<Precise>;

namespace quantity {
enum Index : std::size_t {
  force,
  l_mode,
  l_mode_part,
  regularized,
  average,
  flux,
  amplitude,
  count
};
inline constexpr std::array<std::string_view, count> names{
    "Force",    "Retarded l-modes", "Their two parts", "Regularized l-modes",
    "Averages", "Fluxes",           "Amplitudes"};
}  // namespace quantity

class Tally {
 public:
  /// `place` says where the value comes from. A reference that is not far more precise than the
  /// value, or that vanishes, can show a failure but gives no ratio.
  void add(const Value& stated, const Value& reference, const std::string& place) {
    constexpr int least_lead = 8;
    const Precise error = abs(stated.value - reference.value);
    const bool is_sharp = least_lead * reference.error < stated.error;
    const double ratio = error == 0 ? infinity : static_cast<double>(stated.error / error);
    if (is_sharp && abs(reference.value) > reference.error && error > 0) {
      ratios_.push_back(ratio);
    }
    if (!(error <= stated.error + (is_sharp ? Precise(0) : reference.error))) {
      failures_.push_back(place + ": stated/true = " + std::to_string(ratio));
    }
  }

  void add(const Tally& other) {
    ratios_.insert(ratios_.end(), other.ratios_.begin(), other.ratios_.end());
    failures_.insert(failures_.end(), other.failures_.begin(), other.failures_.end());
  }

  [[nodiscard]] std::size_t size() const { return ratios_.size(); }
  [[nodiscard]] const std::vector<std::string>& failures() const { return failures_; }

  /// The ratio of stated to true error below which a share of the values lie.
  [[nodiscard]] double quantile(double share) const {
    std::vector<double> sorted = ratios_;
    std::ranges::sort(sorted);
    return sorted.empty()
               ? infinity
               : sorted[static_cast<std::size_t>(share * static_cast<double>(sorted.size()))];
  }

 private:
  static constexpr double infinity = std::numeric_limits<double>::infinity();

  std::vector<double> ratios_;
  std::vector<std::string> failures_;
};

using Tallies = std::array<Tally, quantity::count>;

template <std::size_t count>
void merge(std::array<Tally, count>& all, const std::array<Tally, count>& more) {
  for (std::size_t kind = 0; kind < count; ++kind) {
    all[kind].add(more[kind]);
  }
}

}  // namespace calibration
