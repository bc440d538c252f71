/// \file
/// Adds orbits to a table until it meets a tolerance.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <functional>
#include <map>
#include <set>
#include <utility>
#include <vector>

#include <ssf/error_model/detail/margins.hpp>
#include <ssf/inspiral/detail/sparse_table.hpp>
#include <ssf/inspiral/detail/table_journal.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

template <Real T>
class TableBuilder {
 public:
  using Solve = std::function<ForceSeries<T>(const OrbitParameters<T>&)>;
  using Done = std::function<void(std::size_t, std::size_t)>;

  /// The journal must outlive it.
  TableBuilder(const TableAxes<T>& axes, const T& tolerance, TableJournal<T>& journal, Solve solve,
               Done done)
      : table_{axes},
        tolerance_(tolerance),
        journal_(journal),
        solve_(std::move(solve)),
        done_(std::move(done)) {}

  /// The grid grows wherever a surplus exceeds a threshold. Then orbits off the grid are checked,
  /// and if they fail the threshold falls.
  [[gnu::cold]] SparseTable<T> build() {
    constexpr int most_passes = 5;
    constexpr int tightening = 4;
    // The true errors of the orbits lie about this far below their bars.
    constexpr int below_orbits = 32;
    std::vector<Degrees> checks;
    for (int i = 1; i <= static_cast<int>(check_places.size()); ++i) {
      checks.push_back({-i, 0, 0});
    }
    T threshold = tolerance_;
    for (int pass = 0; pass < most_passes; ++pass, threshold /= tightening) {
      for (std::vector<Degrees> next; !(next = frontier(threshold)).empty();) {
        solve(next);
        for (const Degrees& degrees : next) {
          ForceSeries<T> surplus = table_.surplus(journal_.at(degrees), place_of(degrees));
          sizes_[degrees] = surplus.relative_size();
          surplus.prune(tolerance_ / pruning);
          table_.add(degrees, surplus);
        }
      }
      solve(checks);
      T worst(0);
      for (const Degrees& name : checks) {
        worst = larger(worst, table_.surplus(journal_.at(name), place_of(name)).relative_size());
      }
      table_.accuracy = of_orbits_ + fitted::off_grid_margin * worst;
      table_.tolerance_met = table_.accuracy <= tolerance_;
      if (table_.tolerance_met || threshold < of_orbits_ / below_orbits) {
        break;
      }
    }
    table_.orbit_count = sizes_.size() + checks.size();
    return table_;
  }

 private:
  /// A harmonic this far below the tolerance is left out. Several dozen lie near that size.
  static constexpr int pruning = 1000;

  /// In hundredths of the cube, between Leja points. The force is least smooth at low p and high e.
  static constexpr std::array<Degrees, 6> check_places{{{-97, 97, -90},
                                                        {-93, 76, 96},
                                                        {96, 92, 70},
                                                        {-79, -96, -97},
                                                        {91, -88, -45},
                                                        {-41, 45, 25}}};

  [[nodiscard]] CubePoint<T> place_of(const Degrees& name) const {
    CubePoint<T> place;
    for (std::size_t axis = 0; axis < place.size(); ++axis) {
      const T y =
          name[0] < 0 ? ratio<T>(check_places[-name[0] - 1][axis], 100) : leja_point<T>(name[axis]);
      place[axis] = table_.axes.varies(axis) ? y : T(0);
    }
    return place;
  }

  void solve(const std::vector<Degrees>& names) {
    journal_.solve(
        names, [this](const Degrees& name) { return solve_(table_.axes.orbit(place_of(name))); },
        done_);
    for (const Degrees& name : names) {
      of_orbits_ = larger(of_orbits_, journal_.at(name).accuracy);
    }
  }

  /// The new nodes all of whose neighbours below are there and matter. A surplus can be small by
  /// chance, so along an axis the one before it counts for a tenth.
  [[nodiscard]] std::vector<Degrees> frontier(const T& threshold) const {
    constexpr int usual_fall = 10;
    const auto size = [&](Degrees degrees, std::size_t axis, int back) {
      degrees[axis] -= back;
      const auto found = sizes_.find(degrees);
      return found == sizes_.end() ? T(-1) : found->second;
    };
    const auto is_wanted = [&](const Degrees& degrees) {
      for (std::size_t axis = 0; axis < degrees.size(); ++axis) {
        const T below = size(degrees, axis, 1);
        const T before = degrees[axis] > 2 ? T(size(degrees, axis, 2) / usual_fall) : T(0);
        if (degrees[axis] > 0 && (degrees[axis] == leja_count || !table_.axes.varies(axis) ||
                                  below < 0 || larger(below, before) < threshold)) {
          return false;
        }
      }
      return !sizes_.contains(degrees);
    };
    std::set<Degrees> next;
    for (const auto& entry : sizes_) {
      for (std::size_t axis = 0; axis < entry.first.size(); ++axis) {
        Degrees degrees = entry.first;
        ++degrees[axis];
        if (is_wanted(degrees)) {
          next.insert(degrees);
        }
      }
    }
    return sizes_.empty() ? std::vector<Degrees>(1)
                          : std::vector<Degrees>(next.begin(), next.end());
  }

  SparseTable<T> table_;
  T tolerance_;
  TableJournal<T>& journal_;
  Solve solve_;
  Done done_;
  std::map<Degrees, T> sizes_;  ///< The relative size of each node's surplus.
  T of_orbits_{0};              ///< The worst accuracy of one orbit.
};

}  // namespace ssf::detail
