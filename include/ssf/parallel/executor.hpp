/// \file
/// The interface through which the drivers run independent tasks, and its serial form.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

namespace ssf {

/// A task's result, in a form that can cross from one process to another.
using Bytes = std::vector<std::byte>;

/// Runs numbered, independent tasks. Results are always collected in the order of their numbers,
/// so a sum over them is the same to the last bit under every executor.
///
/// An executor may span several processes that all make the same calls. One of them is the root.
class Executor {
 public:
  /// Computes the result of the task with this number. It may be called from any thread.
  using Work = std::function<Bytes(std::size_t)>;
  /// Receives a task's number and result. Calls never overlap.
  using Collect = std::function<void(std::size_t, const Bytes&)>;

  virtual ~Executor() = default;

  /// Starts tasks 0 to count - 1 in that order, so put the costliest first, and collects each on
  /// the root. If a call throws, no more tasks start and every process gets the exception.
  virtual void run(std::size_t count, const Work& work, const Collect& collect) const = 0;

  /// Replaces the bytes on every process with those of the root.
  virtual void share(Bytes& /*bytes*/) const {}

  /// Whether this process is the one on which results are collected.
  [[nodiscard]] virtual bool is_root() const { return true; }

  /// Whether there are other processes, so that share() has anything to do.
  [[nodiscard]] virtual bool is_distributed() const { return false; }

  /// \cond
  /// Whether tasks may add to sums that their own process keeps, which detail_sum() then adds up.
  [[nodiscard]] virtual bool detail_adds_in_place() const { return false; }
  /// Replaces each number by its sum over all processes, in any order.
  virtual void detail_sum(std::vector<std::uint64_t>& /*numbers*/) const {}
  /// Called now and then from within a long task, which it can end by throwing.
  virtual void detail_poll() const {}
  /// \endcond
};

/// Runs every task on the calling thread.
class SerialExecutor final : public Executor {
 public:
  void run(std::size_t count, const Work& work, const Collect& collect) const override {
    for (std::size_t task = 0; task < count; ++task) {
      collect(task, work(task));
    }
  }

  /// \cond
  [[nodiscard]] bool detail_adds_in_place() const override { return true; }
  /// \endcond
};

}  // namespace ssf
