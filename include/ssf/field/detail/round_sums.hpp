/// \file
/// Adds up what the tasks of one round give the l-modes, on any executor to the same bits.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include <ssf/field/detail/channels.hpp>
#include <ssf/field/detail/l_mode_table.hpp>
#include <ssf/field/detail/phase_grid.hpp>
#include <ssf/geodesic/detail/horizons.hpp>
#include <ssf/geodesic/kerr_geodesic.hpp>
#include <ssf/modes/detail/source/mode_floor.hpp>
#include <ssf/numerics/detail/reproducible_sums.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/parallel/detail/bytes.hpp>
#include <ssf/parallel/detail/runner.hpp>
#include <ssf/parallel/executor.hpp>

namespace ssf::detail {

/// Bounds on a retarded l-mode anywhere on an orbit. That of the field is below 1/r at periapsis.
/// A derivative multiplies it by at most l + 1 in angle, (l + 1)/sqrt(Delta) in r, and
/// (l + 1) r^(-3/2) in t.
template <Real T>
Channels<T> l_mode_bounds(const KerrGeodesic<T>& orbit, int l) {
  constexpr int margin = 4;
  const T r = orbit.periapsis();
  Channels<T> bounds;
  bounds.fill(T(margin * (l + 1)) / r);
  bounds[channel::field] = margin / r;
  bounds[channel::r] /= sqrt(Horizons<T>(orbit.a()).delta(r));
  bounds[channel::t] /= r * sqrt(r);
  return bounds;
}

/// The root adds the blocks of an LModeTable in the order of the tasks. But the channels of an
/// eccentric orbit are so large that it would not keep up with many ranks. They go into
/// ReproducibleSums, which each process keeps for its own tasks.
template <Real T>
class RoundSums {
 public:
  explicit RoundSums(const Executor& executor) : executor_(executor) {}

  /// Keeps the channels of these degrees out of the root's way.
  void add_in_place(const KerrGeodesic<T>& orbit, const PhaseGrid<T>& grid,
                    const DegreeRange& degrees, int channels) {
    degrees_ = degrees;
    channels_ = channels;
    std::vector<T> bounds;
    for (int l = degrees.first; l <= degrees.last; ++l) {
      const Channels<T> of_degree = l_mode_bounds(orbit, l);
      bounds.insert(bounds.end(), of_degree.begin(), of_degree.begin() + channels);
    }
    in_place_.emplace(bounds, part::count * grid.size());
  }

  /// Takes a block from a task, on any thread. What the root must add is appended to `bytes`.
  void take(Bytes& bytes, int l, int block, const std::vector<T>& numbers) {
    if (is_in_place(block) && executor_.detail_adds_in_place()) {
      in_place_->add(row(l, block), numbers);
    } else {
      LModeTable<T>::write(bytes, l, block, numbers);
    }
  }

  /// Adds those bytes, on the root.
  void collect(ByteReader& reader) {
    LModeTable<T>::read(reader, [this](int l, int block, const std::vector<T>& numbers) {
      if (is_in_place(block)) {
        in_place_->add(row(l, block), numbers);
      } else {
        ordered_.add(l, block, numbers);
      }
    });
  }

  /// Adds the round's totals to the table, on every process.
  void finish(LModeTable<T>& table) {
    Bytes bytes;
    ordered_.write(bytes);
    executor_.share(bytes);
    ByteReader reader(bytes);
    LModeTable<T>::read(reader, [&](int l, int block, const std::vector<T>& numbers) {
      table.add(l, block, numbers);
    });
    if (!in_place_) {
      return;
    }
    const auto merge = [this](std::vector<std::uint64_t>& piece) {
      if (executor_.detail_adds_in_place()) {
        executor_.detail_sum(piece);
      } else {
        share_value(executor_, piece);
      }
    };
    in_place_->release(merge, [&](std::size_t row, std::vector<T> sums) {
      const int place = static_cast<int>(row);
      table.adopt(degrees_.first + place / channels_, place % channels_, std::move(sums));
    });
  }

 private:
  [[nodiscard]] bool is_in_place(int block) const { return block < channels_; }
  [[nodiscard]] std::size_t row(int l, int channel) const {
    return static_cast<std::size_t>(l - degrees_.first) * channels_ + channel;
  }

  const Executor& executor_;
  LModeTable<T> ordered_;
  DegreeRange degrees_;
  int channels_ = 0;
  std::optional<ReproducibleSums<T>> in_place_;
};

}  // namespace ssf::detail
